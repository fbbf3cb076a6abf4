"""Which shop rule or override is for which parts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.joint_lines import JointLine
from weldbim.model.joints import Joint
from weldbim.model.overrides import Override, named
from weldbim.model.parts import Part


def with_overrides(parts: Sequence[Part], overrides: Sequence[Override]) -> list[Part]:
    """Record on each part the overrides that name it, so that it is not taken as like a part without them."""
    places = [(index, place) for index, override in enumerate(overrides) if not override.mark for place in (0, 1)]
    if not places:
        return list(parts)
    return [
        replace(part, overrides=frozenset(at for at in places if _names(overrides[at[0]], at[1], part)))
        for part in parts
    ]


def _names(override: Override, place: int, part: Part) -> bool:
    if (place, part.id) in override.on_sheets:
        return True
    return _names_assembly(override, place, part) and _names_part(override, place, part)


def _names_assembly(override: Override, place: int, part: Part, *shown: str) -> bool:
    if place or not override.assembly:
        return True
    return named(override.assembly, part.assembly_mark, part.unused_assembly_mark, *shown)


def _names_part(override: Override, place: int, part: Part, shown: str = "") -> bool:
    if place >= len(override.parts) or override.parts[place] == part.id:
        return True
    if not override.rule:
        return named(override.parts[place], part.mark, part.unused_mark, shown)
    kind = "section" if part.solid.plate_normal is None else "plate"
    return named(override.parts[place], part.mark, part.unused_mark, part.name, part.profile, kind)


def overrides_on_sheets(job: Job[Joint]) -> tuple[Override, ...]:
    """Return the overrides, each with the parts that it names by a mark that only the sheets have: p1, A1 or B3.2."""
    found = []
    for override in job.settings.overrides:
        on_sheets: dict[tuple[int, str], frozenset[str]] = {}
        for assembly in () if override.mark else job.assemblies:
            for instance in assembly.instances:
                ids = frozenset(part.id for part in instance.parts)
                for key in _named_on_sheet(override, assembly, instance):
                    on_sheets[key] = on_sheets[key] | ids if key in on_sheets else ids
        found.append(replace(override, on_sheets=on_sheets))
    return tuple(found)


def _named_on_sheet(override: Override, assembly: Assembly[Joint], instance: Instance) -> Iterator[tuple[int, str]]:
    """Yield the place and the id of each part that the override names on this sheet, and not in the model."""
    sheets = instance.mark, assembly.mark if assembly.mark != assembly.family else ""
    for part, first, drawn in zip(instance.parts, assembly.instances[0].parts, assembly.parts, strict=True):
        shown = drawn.mark if drawn.mark != first.mark else ""
        for place in (0, 1):
            fits = _names_assembly(override, place, part, *sheets) and _names_part(override, place, part, shown)
            if fits and not _names(override, place, part):
                yield place, part.id


def _for(index: int, override: Override, first: Part, second: Part) -> bool:
    if (index, 0) not in first.overrides or (index, 1) not in second.overrides:
        return False
    # Every sheet has its own p1, so such a mark reaches off its sheet only to a part that the model's mark names.
    for place, part, other in ((0, first, second), (1, second, first)):
        is_elsewhere = other.id not in override.on_sheets.get((place, part.id), {other.id})
        is_named = 1 - place < len(override.parts) and (1 - place, other.id) not in override.on_sheets
        if is_elsewhere and not is_named:
            return False
    return True


def _for_whole_joints(overrides: Sequence[Override]) -> list[tuple[int, Override]]:
    return [(index, override) for index, override in enumerate(overrides) if not override.at]


def weld_overrides_for(pair: tuple[Part, Part], overrides: Sequence[Override]) -> tuple[Override, ...]:
    """Return the overrides that pick, by a point, one of the welds between these parts."""
    return tuple(
        override
        for index, override in enumerate(overrides)
        if override.at and (_for(index, override, *pair) or _for(index, override, *pair[::-1]))
    )


def is_asked_for(pair: tuple[Part, Part], overrides: Sequence[Override]) -> bool:
    """Tell whether these parts are to be welded even if they are bolted, or are of different assemblies."""
    for index, override in _for_whole_joints(overrides):
        apart = pair[0].assembly_id != pair[1].assembly_id and not pair[0].bolts & pair[1].bolts
        if override.action == "add" or (override.site and apart and (override.rule or len(override.parts) == 2)):
            for first, second in (pair, pair[::-1]):
                fits = _for(index, override, first, second)
                if fits and override.over < round(first.solid.thickness, 1) <= override.up_to:
                    return True
    return False


def override_for(
    attached: Part, support: Part, lines: Sequence[JointLine], overrides: Sequence[Override]
) -> Override | None:
    """Return the first override or shop rule that fits a joint."""
    thickness = round(max(line.thickness[line.parts[0] != attached.id] for line in lines), 1)
    for index, override in _for_whole_joints(overrides):
        either_way = not override.rule and _for(index, override, support, attached)
        fits = either_way or _for(index, override, attached, support)
        if fits and override.over < thickness <= override.up_to and not override.only_states_kind:
            return override
    return None


def kind_override_for(pair: tuple[Part, Part], overrides: Sequence[Override]) -> Override | None:
    """Return the first override that states the kind of a joint between these parts."""
    for index, override in enumerate(overrides):
        if override.connection and (_for(index, override, *pair) or _for(index, override, *pair[::-1])):
            return override
    return None
