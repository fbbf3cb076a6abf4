"""The general check: any set of welds, and the steel beside them, under every load case."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from weldbim.design.checks.base_metal import BesideWeld
from weldbim.design.checks.bolt_rows import bolt_row_checks
from weldbim.design.checks.one_sided import eccentric_checks, eccentricity_factor
from weldbim.design.checks.weld_group import LoadedGroup
from weldbim.design.checks.welded_walls import WEB, wall_name
from weldbim.design.codes import Code
from weldbim.design.codes.interface import Stress, WeldInJoint
from weldbim.design.codes.terms import StrengthCheck, symbol
from weldbim.design.mechanics.effective_lengths import Points
from weldbim.geometry.vectors import Bools, Floats, Ints, norm
from weldbim.model.checks import Check, Formula
from weldbim.model.welds import Weld

# A code's combined stress need not peak at the end of a line. Every case is tried at a few points along each strip,
# and those that come near the worst are tried again at many.
FEW_POINTS, SOME_POINTS, MANY_POINTS = 8, 32, 256
NEAR_WORST = 0.97
BATCH = 50_000  # cases times points at a time
MANY_STRIPS = 8  # a weld of this many strips follows a curve, and needs few points on each
NOISE = 1e-6  # of the rest of a load: rounding, and no real action
DUCTILITY = 1.25
TIE = 1e-12  # of a utilisation: of two that are this close, the first governs

CheckKey = tuple[str, str]  # a check's title, and the wall that it is on


def strength_checks(loaded: LoadedGroup, code: Code, groups: Sequence[Ints]) -> list[list[Check]]:
    """Return, for each group of cases, each check once: at its governing weld, case and point."""
    found: list[dict[CheckKey, Check]] = [{} for _ in groups]
    for weld, suspects in _cases_that_may_govern(loaded, code, groups).items():
        wall, cases = wall_name(loaded.joint, weld), np.concatenate(list(suspects.values()))
        owners = np.repeat(list(suspects), [len(own) for own in suspects.values()])
        for at, points, everywhere in _check_weld(loaded, weld, code, cases=cases, divisions=MANY_POINTS):
            values, key = everywhere.utilisation, (everywhere.title, wall)
            for owner, row in _worst_rows(values.max(axis=1), owners[at]):
                checks, column = found[owner], int(values[row].argmax())
                if key not in checks or values[row, column] > checks[key].utilisation * (1 + TIE):
                    check = everywhere.check((row, column), loaded.loads, int(cases[at][row]), points.at[column])
                    checks[key] = replace(check, wall=wall)
    beside_bolts, uncarried = list(bolt_row_checks(loaded, code)), _uncarried(loaded)
    return [
        [
            *checks.values(),
            *_beside_bolt_rows(loaded, beside_bolts, cases),
            *_actions_with_no_capacity(loaded, uncarried, cases),
        ]
        for checks, cases in zip(found, groups, strict=True)
    ]


def _worst_rows(values: Floats, owners: Ints) -> Iterator[tuple[int, int]]:
    """Yield each owner with the first of its rows that has its greatest value. An owner's rows lie together."""
    starts = [0, *(np.flatnonzero(np.diff(owners)) + 1).tolist(), len(owners)]
    for start, end in pairwise(starts):
        yield int(owners[start]), start + int(values[start:end].argmax())


def rough_utilisations(loaded: LoadedGroup, code: Code) -> Iterator[tuple[CheckKey, float, Floats]]:
    """Yield every check on every weld, with its power and its utilisation by case at a few points."""
    cases = np.arange(len(loaded.actions))
    for weld in loaded.welds:
        for _, _, check in _check_weld(loaded, weld, code, cases=cases, divisions=FEW_POINTS, batch_size=math.inf):
            yield (check.title, wall_name(loaded.joint, weld)), check.power, check.utilisation
    for check, _ in bolt_row_checks(loaded, code):
        yield (check.title, WEB), check.power, check.utilisation
    for title, *_, values in _uncarried(loaded):
        yield (title, ""), 1.0, values[:, None]


def overloads(loaded: LoadedGroup, code: Code) -> tuple[Floats, Floats]:
    """Return, for each case, the least and the most by which its load may be over what passes these checks.

    The two differ where a check is not in proportion to the load.
    """
    cases = np.arange(len(loaded.actions))
    least, most = np.zeros((2, len(cases)))
    divisions = MANY_POINTS if loaded.sharing and loaded.sharing.stiff else SOME_POINTS
    found = [(cases, check) for check, _ in bolt_row_checks(loaded, code)]
    for weld in loaded.welds:
        found += [(rows, check) for rows, _, check in _check_weld(loaded, weld, code, cases=cases, divisions=divisions)]
    for rows, check in found:
        used = check.utilisation.max(axis=1)
        least[rows], most[rows] = np.maximum(least[rows], used ** (1 / check.power)), np.maximum(most[rows], used)
    for *_, values in _uncarried(loaded):
        least[values > 0] = most[values > 0] = np.inf
    return least, most


def _beside_bolt_rows(
    loaded: LoadedGroup, checks: Sequence[tuple[StrengthCheck, Floats]], cases: Ints
) -> Iterator[Check]:
    for everywhere, point in checks:
        row = int(cases[everywhere.utilisation[cases].argmax()])
        yield replace(everywhere.check((row, 0), loaded.loads, row, point), wall=WEB)


def _cases_that_may_govern(loaded: LoadedGroup, code: Code, groups: Sequence[Ints]) -> dict[Weld, dict[int, Ints]]:
    """Return, for each weld and by the number of each group, the cases that come near its worst in some check."""
    every_case = np.arange(len(loaded.actions))
    if len(every_case) == 1:
        return {weld: dict(enumerate(groups)) for weld in loaded.welds}
    rough: dict[CheckKey, dict[Weld, Floats]] = {}
    for weld in loaded.welds:
        for at, _, everywhere in _check_weld(loaded, weld, code, cases=every_case, divisions=FEW_POINTS):
            by_weld = rough.setdefault((everywhere.title, wall_name(loaded.joint, weld)), {})
            if weld not in by_weld:
                by_weld[weld] = np.zeros(len(every_case))
            by_weld[weld][at] = everywhere.utilisation.max(axis=1)
    cases, sizes = np.concatenate(groups), [len(group) for group in groups]
    owners, starts = np.repeat(np.arange(len(groups)), sizes), np.cumsum([0, *sizes[:-1]])
    suspects: dict[Weld, Bools] = {}
    for by_weld in rough.values():
        worst = np.maximum.reduceat(np.max(list(by_weld.values()), axis=0)[cases], starts)[owners]
        for weld, values in by_weld.items():
            near = np.flatnonzero(values[cases] >= NEAR_WORST * worst)
            distinct = np.unique(owners[near] + 1j * values[cases[near]], return_index=True)[1]
            suspects.setdefault(weld, np.zeros(len(cases), bool))[near[distinct]] = True
    return {weld: _by_owner(cases[near], owners[near]) for weld, near in suspects.items() if near.any()}


def _by_owner(cases: Ints, owners: Ints) -> dict[int, Ints]:
    numbers, starts = np.unique(owners, return_index=True)
    return dict(zip(numbers.tolist(), np.split(cases, starts[1:]), strict=True))


def _check_weld(
    loaded: LoadedGroup, weld: Weld, code: Code, *, cases: Ints, divisions: int, batch_size: float = BATCH
) -> Iterator[tuple[Ints, Points, StrengthCheck]]:
    """Check one weld and the steel beside it, a batch at a time. Each batch is told by its places among the cases."""
    located, points = WeldInJoint(weld, loaded.joint), _points_to_check(loaded, weld, divisions)
    beside = BesideWeld(loaded, located, points)
    eccentricity = (
        1.0 if loaded.joint.connection.typed_lines else eccentricity_factor(loaded.joint, weld, loaded.welds, code)
    )
    places, batches = np.arange(len(cases)), min(1 + int(len(cases) * len(points.at) / batch_size), len(cases))
    for at in [places] if batches == 1 else np.array_split(places, batches):
        stress = loaded.stress(weld, points, cases[at])
        checks = [*code.strength(located, stress), *eccentric_checks(located, stress, eccentricity, code)]
        if loaded.joint.uniform and not weld.full_penetration:
            for one in code.strength(located, _mean_raised_for_ductility(stress)):
                title = f"{one.title}, {DUCTILITY:g} times its mean"
                checks.append(replace(one, title=title, clause=f"{one.clause}; AISC Manual Part 13"))
        for forces in beside.forces(stress, cases[at]):
            checks += code.base_metal(located, forces)
        yield from ((at, points, everywhere) for everywhere in checks)


def _mean_raised_for_ductility(stress: Stress) -> Stress:
    """Return 1.25 times the mean stress along a gusset's edge, which lets the weld yield until its force is uniform."""
    parts = np.abs([stress.normal, stress.across, stress.along])
    mean = parts.mean(axis=2, keepdims=True)
    sizes = np.sqrt((parts**2).sum(axis=0)).mean(axis=1, keepdims=True)
    normal, across, along = (
        DUCTILITY * mean * sizes / np.maximum(np.sqrt((mean**2).sum(axis=0)), TIE) * np.ones_like(parts)
    )
    return replace(stress, normal=normal, across=across, along=along, axial=normal)


def _points_to_check(loaded: LoadedGroup, weld: Weld, divisions: int) -> Points:
    """Return points along the weld. A lone groove bends through its thickness too, so it has them on both faces."""
    pieces = loaded.strips[weld]
    points = loaded.points_on(weld, divisions if len(pieces) < MANY_STRIPS else max(divisions // 16, 2))
    if not loaded.lone_groove:
        return points
    faces = [points.at + side * weld.throat / 2 * points.outward for side in (1, -1)]
    return Points(np.vstack(faces), np.tile(points.along, (2, 1)), np.tile(points.normal, (2, 1)))


def _uncarried(loaded: LoadedGroup) -> list[tuple[str, str, str, Floats]]:
    """Return the title, the symbol, the unit and the size in each case of every action that the welds cannot carry."""
    actions = loaded.actions
    scale = norm(actions[:, 3:]) + norm(actions[:, :3])
    found = [("Moment about the axis of a single line of weld", "M", "N mm", loaded.uncarried)]
    for weld in (weld for weld in loaded.welds if weld.filled):
        pull = (loaded.response.stress(weld.run.path) @ weld.run.normals[0]).max(axis=1) * loaded.group.area
        found.append(("Tension on a plug or slot weld", "P", "N", pull))
    return [(title, name, unit, np.where(sizes > NOISE * scale, sizes, 0)) for title, name, unit, sizes in found]


def _actions_with_no_capacity(
    loaded: LoadedGroup, uncarried: Sequence[tuple[str, str, str, Floats]], cases: Ints
) -> list[Check]:
    """Return a failed check for each action that these welds cannot carry at all."""
    checks = []
    for title, name, unit_name, values in uncarried:
        case = int(cases[np.argmax(values[cases])])
        if values[case] > 0:
            checks.append(
                Check(
                    limit="weld",
                    clause="Equilibrium",
                    title=title,
                    demand=float(values[case]),
                    capacity=0.0,
                    unit=unit_name,
                    demand_formula=symbol(name, float(values[case])).formula,
                    capacity_formula=Formula(""),
                    case=loaded.loads.names[case],
                    row=case,
                )
            )
    return checks
