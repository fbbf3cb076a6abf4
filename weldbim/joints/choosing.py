"""Which shop rule or override is for which parts."""

from collections.abc import Sequence
from dataclasses import replace

from weldbim.model.choices import Choice, named
from weldbim.model.parts import Part
from weldbim.model.runs import JointLine


def with_choices(parts: Sequence[Part], choices: Sequence[Choice]) -> list[Part]:
    """Each part notes the choices that name it, so that a part with an override is no copy of one without."""
    places = [(index, place) for index, choice in enumerate(choices) if not choice.mark for place in (0, 1)]
    if not places:
        return list(parts)
    return [
        replace(part, choices=frozenset(at for at in places if _names(choices[at[0]], at[1], part))) for part in parts
    ]


def _names(choice: Choice, place: int, part: Part) -> bool:
    if place == 0 and choice.assembly and not named(choice.assembly, part.assembly_mark):
        return False
    if place >= len(choice.parts) or choice.parts[place] == part.id:
        return True
    kind = "section" if part.solid.plate_normal is None else "plate"
    return named(choice.parts[place], part.mark, *((part.name, part.profile, kind) if choice.rule else ()))


def _for(index: int, first: Part, second: Part) -> bool:
    return (index, 0) in first.choices and (index, 1) in second.choices


def is_asked_for(pair: tuple[Part, Part], choices: Sequence[Choice]) -> bool:
    """Whether these parts are to be welded even if they are bolted, or are of different assemblies."""
    for index, choice in enumerate(choices):
        apart = pair[0].assembly_id != pair[1].assembly_id and not pair[0].bolts & pair[1].bolts
        if choice.action == "add" or (choice.site and apart and (choice.rule or len(choice.parts) == 2)):
            for first, second in (pair, pair[::-1]):
                if _for(index, first, second) and choice.over < round(first.solid.thickness, 1) <= choice.up_to:
                    return True
    return False


def choice_for(attached: Part, support: Part, lines: Sequence[JointLine], choices: Sequence[Choice]) -> Choice | None:
    """The first that fits."""
    thickness = round(max(line.thickness[line.parts[0] != attached.id] for line in lines), 1)
    for index, choice in enumerate(choices):
        either_way = not choice.rule and _for(index, support, attached)
        if (either_way or _for(index, attached, support)) and choice.over < thickness <= choice.up_to:
            return choice
    return None
