"""The general check: any set of welds, under every load case, by the elastic method."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from weldbim.design.codes import Code
from weldbim.design.group import Patch, Response, combined, respond
from weldbim.design.rules import Rule, Seat, Stress
from weldbim.design.strips import Points, points_on, strips, throat_patch
from weldbim.model.checks import Check, Formula, Limit
from weldbim.model.joints import Joint
from weldbim.model.loads import Loads
from weldbim.model.space import Floats, Ints, dot, norm, square_to, unit
from weldbim.model.welds import Weld

# A code's combined stress need not peak at the end of a line. Every case is tried at a few points along each strip,
# and those that come near the worst are tried again at many.
FEW_POINTS, MANY_POINTS = 8, 256
NEAR_WORST = 0.97
BATCH = 400_000  # cases times points at a time
NO_MOMENT = 1e-6  # of the load's other moments: rounding, and no real moment about a single line
PART_NAMES = ("the attached part", "the support")


@dataclass(frozen=True, eq=False)
class Loaded:
    """A joint's welds as one group under its loads."""

    joint: Joint
    welds: Sequence[Weld]
    loads: Loads
    group: Patch
    actions: Floats
    response: Response


def load_group(joint: Joint, welds: Sequence[Weld], loads: Loads) -> Loaded:
    group = combined([throat_patch(weld) for weld in welds])
    actions = loads.about(group.centroid)
    return Loaded(joint, welds, loads, group, actions, respond(group, actions))


def strength_checks(loaded: Loaded, code: Code) -> list[Check]:
    """Each check once, at its governing weld, case and point."""
    every_case = np.arange(len(loaded.actions))
    rough: dict[tuple[int, str], Floats] = {}
    for index, weld in enumerate(loaded.welds):
        for cases, _, _, rule in _rules(loaded, weld, code, every_case, FEW_POINTS):
            rough.setdefault((index, rule.title), np.zeros(len(every_case)))[cases] = rule.utilisation.max(axis=1)
    worst: dict[str, float] = {}
    for (_, title), values in rough.items():
        worst[title] = max(worst.get(title, 0.0), float(values.max()))

    checks: dict[str, Check] = {}
    for index, weld in enumerate(loaded.welds):
        near = [_near_worst(values, worst[title]) for (number, title), values in rough.items() if number == index]
        for cases, points, limit, rule in _rules(loaded, weld, code, np.unique(np.concatenate(near)), MANY_POINTS):
            values = rule.utilisation
            row, column = divmod(int(values.argmax()), values.shape[1])
            if rule.title not in checks or values[row, column] > checks[rule.title].utilisation * (1 + 1e-12):
                checks[rule.title] = rule.check(limit, (row, column), loaded.loads.names[cases[row]], points.at[column])
    return [*checks.values(), *_single_line(loaded)]


def _near_worst(values: Floats, worst: float) -> Ints:
    cases = np.flatnonzero(values >= NEAR_WORST * worst)
    return cases[np.unique(values[cases], return_index=True)[1]]


def _rules(
    loaded: Loaded, weld: Weld, code: Code, cases: Ints, divisions: int
) -> Iterator[tuple[Ints, Points, Limit, Rule]]:
    if not len(cases):
        return
    seat = Seat(weld, loaded.joint)
    points = points_on(strips(weld), divisions)
    far_side = _far_side(loaded, weld, points)
    for batch in np.array_split(cases, 1 + len(cases) * len(points.at) // BATCH):
        vectors = loaded.response.stress(points.at, batch)
        stress = Stress(*_resolve(vectors, points), _joint_length(loaded, seat, batch))
        for rule in code.strength(seat, stress):
            yield batch, points, "weld", rule
        own = vectors * weld.effective_throat
        both = own + sum(loaded.response.stress(places, batch) * throats[:, None] for places, throats in far_side)
        for position, metal in enumerate(seat.metals):
            # A wall that stands on the joint carries the welds of both its faces; a face carries each on its own.
            stands = seat.line.form == "butt" or (seat.line.form == "tee" and position == 0)
            normal, across, along = _resolve(both if stands else own, points)
            direct, shear = (normal, np.hypot(across, along)) if stands else (across, np.hypot(normal, along))
            if not stands and weld.full_penetration:
                shear = shear / 2  # it spreads into the support on both sides of the wall
            name = PART_NAMES[loaded.joint.parts.index(seat.line.parts[position])]
            for rule in code.base_metal(name, metal, np.abs(direct), shear):
                yield batch, points, "base metal", rule


def _resolve(vectors: Floats, points: Points) -> tuple[Floats, Floats, Floats]:
    return dot(vectors, points.normal), dot(vectors, points.outward), dot(vectors, points.along)


def _far_side(loaded: Loaded, weld: Weld, points: Points) -> list[tuple[Floats, Floats]]:
    """For each strip on the wall's other face: the place opposite each point, and its throat there or else 0."""
    found: list[tuple[Floats, Floats]] = []
    unmatched = np.ones(len(points.at), dtype=bool)
    reach = 3 * loaded.joint.lines[weld.line].thickness[0] + 2 * weld.throat
    for other in loaded.welds:
        if other.line == weld.line and other.side != weld.side:
            for strip in strips(other):
                if strip.arc:
                    places = strip.arc.centre + strip.arc.radius * unit(
                        square_to(points.at - strip.arc.centre, strip.arc.axis)
                    )
                else:
                    along = unit(strip.end - strip.start)
                    places = strip.start + np.outer(np.clip((points.at - strip.start) @ along, 0, strip.length), along)
                offsets = places - points.at
                opposite = unmatched & (np.abs(dot(offsets, points.along)) < 0.5) & (norm(offsets) < reach)
                unmatched &= ~opposite
                found.append((places, np.where(opposite, other.effective_throat, 0.0)))
    return found


def _joint_length(loaded: Loaded, seat: Seat, cases: Ints) -> Floats:
    """How far a lap's welds reach along each case's force."""
    if seat.line.form != "lap":
        return np.zeros((len(cases), 1))
    laps = [weld for weld in loaded.welds if loaded.joint.lines[weld.line].form == "lap"]
    places = np.vstack([points_on(strips(weld), 1).at for weld in laps])
    ways = unit(square_to(loaded.actions[cases, :3], seat.weld.run.normals[0]))
    return np.ptp(ways @ places.T, axis=1)[:, None]


def _single_line(loaded: Loaded) -> list[Check]:
    """Welds that lie on one straight line have no lever arm about it."""
    scale = norm(loaded.actions[:, 3:]) + norm(loaded.actions[:, :3])
    moments = np.where(loaded.response.uncarried > NO_MOMENT * scale, loaded.response.uncarried, 0.0)
    case = int(moments.argmax())
    if not moments[case]:
        return []
    asked, none = Formula("{M}", {"M": float(moments[case])}), Formula("0")
    title = "Moment about the axis of a single line of weld"
    return [
        Check("weld", "Equilibrium", title, float(moments[case]), 0.0, "N mm", asked, none, loaded.loads.names[case])
    ]
