"""Sizing a joint for its forces: the smallest stock fillet that passes, or a groove where none does."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from weldbim.design.checks.joint import checked_welds, utilisation, with_connection_checks
from weldbim.design.checks.weld_group import MOSTLY_WELDED
from weldbim.design.checks.welded_walls import wall_name, welded_share
from weldbim.design.codes import Code
from weldbim.design.sizing.grooves import TOO_LARGE, grooves, needs_groove
from weldbim.design.sizing.make_weld import fillet, meets_detailing
from weldbim.design.sizing.one_size import welds_of_one_size
from weldbim.design.sizing.stock import NOISE, dimension_step, stock_legs
from weldbim.model.calculation import Answer
from weldbim.model.checks import Check
from weldbim.model.joints import DesignedJoint, LoadedJoint
from weldbim.model.settings import Settings
from weldbim.model.welds import Weld

SMALLEST_THROAT = 2  # mm or sixteenths of an inch: the first that is tried for a partial penetration groove


def size_for_forces(joint: LoadedJoint, settings: Settings, code: Code) -> DesignedJoint:
    """Return the joint, checked, with the least welds that carry every load case."""
    designed = _least_welds(joint, settings, code)
    if any(check.fails for check in designed.checks) and not joint.spec.partial and may_groove_all(joint):
        # A groove loses nothing at its ends, so it can mend the steel beside a fillet where no larger fillet would.
        grooved = _groove_instead(joint, designed, code)
        designed = designed if any(check.fails for check in grooved.checks) else grooved
    return with_connection_checks(designed, code)


def _least_welds(joint: LoadedJoint, settings: Settings, code: Code) -> DesignedJoint:
    if joint.spec.partial:
        return _smallest_partial_groove(joint, code)
    if all(needs_groove(line) for line in joint.lines):
        return checked_welds(joint, welds_of_one_size(joint, code), code)
    with_leg = cache(partial(_with_fillets, joint, legs=stock_legs(settings), code=code))
    filleted = _smallest_passing("leg", stock_legs(settings), with_leg)
    if by_walls := _size_each_wall(joint, filleted, with_leg, legs=stock_legs(settings), code=code):
        return by_walls
    if _failures(filleted) and may_groove_all(joint):
        return _groove_instead(joint, filleted, code)
    return filleted


def _smallest_partial_groove(joint: LoadedJoint, code: Code) -> DesignedJoint:
    """Try each throat in turn, up to the thinnest wall, or to half of it where it is welded from both faces."""
    first = joint.lines[0]
    from_both_faces = joint.spec.groove.double or (first.sides[1] and first.runs[0].effective)
    deepest = min(line.thinner for line in joint.lines) / (2 if from_both_faces else 1)
    step = dimension_step(joint.spec.inches)
    throats = [*np.arange(SMALLEST_THROAT * step, deepest - NOISE, step).tolist(), deepest]

    def with_throat(throat: float) -> DesignedJoint:
        return checked_welds(joint, welds_of_one_size(joint, code, throat=throat), code)

    return _smallest_passing("throat", throats, with_throat)


def _with_fillets(joint: LoadedJoint, leg: float, *, legs: list[float], code: Code) -> DesignedJoint:
    """Try one stock leg on all the runs at once."""
    welds = welds_of_one_size(joint, code, leg=leg)
    if not joint.spec.one_size:
        welds = _with_no_wall_left_open(joint, _fitted_to_runs(joint, welds, legs, code), code)
    return checked_welds(joint, welds, code)


def _with_no_wall_left_open(joint: LoadedJoint, welds: list[Weld], code: Code) -> list[Weld]:
    """Groove each wall that its fillets would leave mostly unwelded, as they would a sloping branch's toe and heel."""
    if not may_groove_all(joint):
        return welds
    for index in (index for index in range(len(joint.lines)) if welded_share(joint, welds, index) < MOSTLY_WELDED):
        others = [weld for weld in welds if weld.line != index]
        welds = [*others, *grooves(joint, index, code, governed_by="no fillet fits the corner")]
    return sorted(welds, key=lambda weld: weld.line)


def _size_each_wall(
    joint: LoadedJoint,
    filleted: DesignedJoint,
    with_leg: Callable[[float], DesignedJoint],
    *,
    legs: list[float],
    code: Code,
) -> DesignedJoint | None:
    """Give a section's flanges and its web each their own weld. Return None if it has one kind of wall, or that fails.

    A wall's force does not hang on the other walls' welds, so each is sized from its own checks alone.
    """
    walls = dict.fromkeys(wall_name(joint, weld) for weld in filleted.welds)
    if len(walls) < 2:
        return None
    welds: list[Weld] = []
    answers = []
    for wall in walls:
        sized = _smallest_passing("leg", legs, partial(_on_one_wall, with_leg, wall))
        if _failures(sized) and may_groove_all(joint):
            lines = dict.fromkeys(weld.line for weld in sized.welds)
            welds += [weld for index in lines for weld in grooves(joint, index, code, governed_by=TOO_LARGE)]
        else:
            welds += sized.welds
            answers.append(sized.answers[-1])
    designed = checked_welds(joint, sorted(welds, key=lambda weld: weld.line), code)
    largest = sorted(answers, key=lambda answer: answer.value)[-1:]
    return None if _failures(designed) else replace(designed, answers=(*designed.answers, *largest))


def _on_one_wall(with_leg: Callable[[float], DesignedJoint], wall: str, leg: float) -> DesignedJoint:
    """Try a leg, and keep only the welds and the checks of one wall."""
    joint = with_leg(leg)
    welds = tuple(weld for weld in joint.welds if wall_name(joint, weld) == wall)
    return replace(joint, welds=welds, checks=tuple(check for check in joint.checks if check.wall == wall))


def _fitted_to_runs(joint: LoadedJoint, welds: list[Weld], legs: list[float], code: Code) -> list[Weld]:
    """Give a run with no room for its fillet the largest that it has room for.

    A run that can take no stock leg at all is left unwelded, unless that would leave the joint with no weld.
    """
    fitted = []
    for weld in welds:
        if weld.leg is None or meets_detailing(joint, weld, code):
            fitted.append(weld)
            continue
        smaller = [leg for leg in reversed(legs) if leg < weld.leg]
        if reduced := _first_that_fits(joint, weld, smaller, code):
            fitted.append(reduced)
        elif _first_that_fits(joint, weld, legs, code):
            fitted.append(weld)  # it fails as too small, which sends the search on to a larger leg
    return fitted or welds


def _first_that_fits(joint: LoadedJoint, weld: Weld, legs: list[float], code: Code) -> Weld | None:
    """Return the fillet on this weld's run with the first of these legs that meets the detailing limits, if any."""
    for leg in legs:
        resized = fillet(joint, weld.run, leg, code, line=weld.line, side=weld.side)
        if meets_detailing(joint, resized, code):
            return resized
    return None


def may_groove_all(joint: LoadedJoint) -> bool:
    """Tell whether grooves may take the place of fillets: the type is left open, and no line is a lap."""
    return joint.spec.type is None and all(line.form != "lap" for line in joint.lines)


def _groove_instead(joint: LoadedJoint, filleted: DesignedJoint, code: Code) -> DesignedJoint:
    """Groove every line, unless a wall overhangs its support so far that the groove fails by more than the fillets."""
    welds = [weld for index in range(len(joint.lines)) for weld in grooves(joint, index, code, governed_by=TOO_LARGE)]
    grooved = checked_welds(joint, welds, code)
    overhangs = any(line.overlap for line in joint.lines)
    if overhangs and utilisation(grooved, "weld") > max(utilisation(filleted, "weld"), 1):
        return filleted
    return grooved


def _smallest_passing(name: str, sizes: list[float], attempt: Callable[[float], DesignedJoint]) -> DesignedJoint:
    """Return the joint at the smallest size that passes every case and rule, with that size among its answers.

    A size that draws a warning is taken only if every other does too. If none passes, the nearest to passing is taken.
    """
    tried: dict[float, DesignedJoint] = {}
    for size in sizes:
        tried[size] = attempt(size)
        if not _failures_and_warnings(tried[size]):
            break
    size = min(tried, key=lambda size: _rank(tried[size], size))
    chosen = tried[size]
    reason = _governing_reason(chosen, [tried[smaller] for smaller in tried if smaller < size])
    required = size * utilisation(chosen, "weld")
    answer = Answer(name, size, required=required if math.isfinite(required) else None, governed_by=reason)
    welds = tuple(replace(weld, governed_by=weld.governed_by or reason) for weld in chosen.welds)
    return replace(chosen, welds=welds, answers=(*chosen.answers, answer))


def _rank(joint: DesignedJoint, size: float) -> tuple[bool, int, float]:
    """Return a key that sorts the best size first.

    Those that pass go by fewest warnings and then by size. Those that fail follow, by fewest detailing limits broken
    and then by utilisation.
    """
    if failures := _failures(joint):
        return True, sum(check.limit == "detailing" for check in failures), utilisation(joint, "weld")
    return False, len(_failures_and_warnings(joint)), size


def _governing_reason(chosen: DesignedJoint, smaller: list[DesignedJoint]) -> str:
    """Name the check that ruled out the next smaller size. Strength is named before a detailing limit."""
    if _failures(chosen):
        return "no stock size passes"
    if not smaller:
        return "smallest stock size"
    blocking = _failures(smaller[-1]) or _failures_and_warnings(smaller[-1])
    return max(blocking, key=lambda check: (check.limit == "weld", check.utilisation)).title.lower()


def _failures(joint: DesignedJoint) -> list[Check]:
    """Return the failures that another size could mend. The base metal takes the same force whatever the weld."""
    return [check for check in joint.checks if check.limit != "base metal" and check.fails]


def _failures_and_warnings(joint: DesignedJoint) -> list[Check]:
    """Return those failures, and the warnings too."""
    return [check for check in joint.checks if check.limit != "base metal" and check.exceeded]
