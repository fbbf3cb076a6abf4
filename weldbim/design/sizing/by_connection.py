"""Sizing a joint that has no forces by the rule of its kind: one leg for a fitting, and two for a section's end."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from weldbim.design.checks.detailing import detailing
from weldbim.design.checks.welded_walls import FLANGE, WEB
from weldbim.design.codes import Code
from weldbim.design.codes.interface import Metal
from weldbim.design.sizing.demands import LineFillets
from weldbim.design.sizing.grooves import FULL_PENETRATION, TOO_LARGE, grooves, needs_groove
from weldbim.design.sizing.make_weld import corner_runs, fillet, meets_detailing
from weldbim.design.sizing.stock import NOISE, dimension_step, stock_legs
from weldbim.design.sizing.walls import wall_names
from weldbim.design.sizing.without_forces import MINIMUM, may_groove, welds_without_a_fillet
from weldbim.model.checks import ROUNDING
from weldbim.model.joints import LoadedJoint
from weldbim.model.settings import Settings
from weldbim.model.sizing_rules import NOMINAL, Demand
from weldbim.model.welds import Weld

MINOR = 0.25  # of a wall's longest line: a shorter line does not set the leg, and is left off if it cannot take it
NEARLY = 2 / 3  # of a demand in shear: one leg that gives this much is preferred to two that give it all

Legs = dict[LineFillets, dict[int, float]]  # for each line that is welded, the leg on each side


def size_by_connection(joint: LoadedJoint, settings: Settings, code: Code) -> list[Weld]:
    """Return the welds of a joint. The lines of a fitting, of the flanges or of the web are sized together."""
    rule, legs = joint.connection.without_forces, stock_legs(settings)
    welds: list[Weld] = []
    walls: dict[str, list[LineFillets]] = {}
    for index, wall in enumerate(wall_names(joint)):
        demand = {FLANGE: rule.flanges, WEB: rule.web}.get(wall) or rule.demand
        fillets = LineFillets(joint=joint, index=index, demand=demand, legs=legs, code=code)
        if demand == NOMINAL and fillets.line.form == "butt":
            welds += _nominal_seam(joint, index, code)
        elif fillets.line.filled or needs_groove(fillets.line) or not fillets.sides:
            welds += welds_without_a_fillet(joint, index, legs, code)
        else:
            walls.setdefault(wall, []).append(fillets)
    for wall, lines in sorted(walls.items()):  # the flanges come before the web
        in_use = sorted({weld.leg for weld in welds if weld.leg})
        sized = _Wall(joint=joint, lines=lines, demand=lines[0].demand, legs=legs, code=code)
        third_leg_avoided = sized.with_leg(in_use[0]) if wall == WEB and len(in_use) > 1 else []
        welds += third_leg_avoided or sized.welds()
    return sorted(welds, key=lambda weld: weld.line)


def _nominal_seam(joint: LoadedJoint, index: int, code: Code) -> list[Weld]:
    """Return the shallowest partial groove of the nominal size that the code allows, or else a full one."""
    thickness, step = joint.lines[index].thinner, dimension_step(joint.spec.inches)
    least = min(NOMINAL.usual_leg * thickness, NOMINAL.usual_up_to)
    for count in range(math.ceil(least / step), int(thickness / step)):
        welds = grooves(joint, index, code, governed_by=NOMINAL.words, throat=count * step)
        if not any(check.exceeded for weld in welds for check in detailing(joint, weld, code)):
            return welds
    return grooves(joint, index, code, governed_by=FULL_PENETRATION)


@dataclass(frozen=True, kw_only=True)
class _Wall:
    """The lines of a joint that are to have one leg."""

    joint: LoadedJoint
    lines: list[LineFillets]
    demand: Demand
    legs: list[float]
    code: Code

    def welds(self) -> list[Weld]:
        """Return the first choice that serves. If none does, return grooves or the largest fillets allowed."""
        if chosen := self._one_leg(self.lines) or self._one_leg(self._main_lines):
            return self._fillets(chosen, self._reason(chosen))
        smaller = self._largest_common_leg()
        if smaller and self._will_do(smaller):
            return self._as_far_as_allowed(smaller)
        unequal = list(self._unequal_legs())
        if chosen := next((one for one in unequal if self._is_enough(one)), None):
            return self._fillets(chosen, self.demand.words)
        if self._groove_is_better(unequal[-1]):
            return [
                weld for one in self.lines for weld in grooves(self.joint, one.index, self.code, governed_by=TOO_LARGE)
            ]
        return self._as_far_as_allowed(max(unequal, key=self._share_met))

    def with_leg(self, leg: float) -> list[Weld]:
        """Return fillets with this leg, if it fits and is enough."""
        chosen = _all_at(self.lines, leg)
        serves = _fits_all(self.lines, leg) and self._is_enough(chosen)
        return self._fillets(chosen, self.demand.words) if serves else []

    @cached_property
    def _main_lines(self) -> list[LineFillets]:
        longest = max(one.length for one in self.lines)
        return [one for one in self.lines if one.length >= MINOR * longest]

    @cached_property
    def _wanted_leg(self) -> float | None:
        """The smallest stock leg that meets the demand and is of the usual size, whether or not it fits."""
        thinnest = min(one.line.thinner for one in self._main_lines)
        usual = min(self.demand.usual_leg * thinnest, self.demand.usual_up_to, self.legs[-1])
        usual_legs = (leg for leg in self.legs if leg >= usual - NOISE)
        return next((leg for leg in usual_legs if self._is_enough(_all_at(self.lines, leg))), None)

    def _share_met(self, legs: Legs) -> float:
        """Return the share of the demand that these legs meet: on the worst main line, or over the whole of a lap."""
        if pull := self._pull_on_lap:
            return sum(one.length * one.strength(sides) for one, sides in legs.items()) / pull
        shares = (one.strength(legs[one]) / one.required for one in self._main_lines if one.required)
        return min(shares, default=1.0)

    @cached_property
    def _pull_on_lap(self) -> float:
        """The force that yields a lapped part, where it is to be developed. It is 0 for any other joint."""
        connection = self.joint.connection
        if connection.lap is None or self.demand.action != "tension":
            return 0.0
        return min(
            (
                own.section.area * self.code.plate_strength(Metal(self.joint.steels[own.position], own.thickness))
                for own in connection.sections
                if own.position == connection.lap.position
            ),
            default=0.0,
        )

    def _is_enough(self, legs: Legs) -> bool:
        return self._share_met(legs) >= 1 - ROUNDING

    def _one_leg(self, lines: list[LineFillets]) -> Legs | None:
        """Return the smallest leg that is enough and fits every side of these lines, with the fewest warnings."""
        wanted, fitting = self._wanted_leg, {}
        for leg in (leg for leg in self.legs if wanted is not None and leg >= wanted):
            if _fits_all(lines, leg) and self._is_enough(_all_at(lines, leg)):
                fitting[leg] = sum(one.warnings(side, leg) for one in lines for side in one.sides)
                if not fitting[leg]:
                    break
        return _all_at(lines, min(fitting, key=fitting.__getitem__)) if fitting else None

    def _largest_common_leg(self) -> Legs | None:
        """Return the largest leg that fits every side of the main lines, and is no more than is wanted."""
        smaller = (leg for leg in reversed(self.legs) if leg <= (self._wanted_leg or self.legs[-1]))
        leg = next((leg for leg in smaller if _fits_all(self._main_lines, leg)), None)
        return _all_at(self.lines, leg) if leg else None

    def _will_do(self, legs: Legs) -> bool:
        """Tell whether one smaller leg is better than unequal ones: on a lap, or where it nearly meets a shear."""
        if all(one.line.form == "lap" for one in self.lines):
            return True
        return self.demand.action in (None, "shear") and self._share_met(legs) >= NEARLY

    def _unequal_legs(self) -> Iterator[Legs]:
        """Yield each stock leg in turn. A side that cannot take it has the nearest that it can."""
        for leg in self.legs:
            yield {one: {side: _nearest_that_fits(one, side, leg) for side in one.sides} for one in self.lines}

    def _groove_is_better(self, largest: Legs) -> bool:
        """Tell whether the demand is worth a groove, and the fillets fall short for want of room or of a stock size."""
        lines = [one.line for one in self.lines]
        if not self.demand.may_groove or self._pull_on_lap or not all(may_groove(self.joint, line) for line in lines):
            return False
        if any(line.overlap and line.overlap / line.thinner <= self._share_met(largest) for line in lines):
            return False
        return not self._is_enough({one: {side: one.room(side) for side in one.sides} for one in self.lines})

    def _reason(self, legs: Legs) -> str:
        """Name what set a leg: the demand, or a detailing limit that asks for more."""
        leg = max(max(sides.values()) for sides in legs.values())
        is_raised = leg > (self._wanted_leg or leg) and self.demand.action != "ductility"
        return MINIMUM if is_raised else self.demand.words

    def _as_far_as_allowed(self, legs: Legs) -> list[Weld]:
        """Return fillets that the limits hold down. If they meet less than the demand, they say how much."""
        if self._is_enough(legs):
            return self._fillets(legs, "largest allowed")
        share = self._share_met(legs)
        return [
            replace(weld, developed=share) for weld in self._fillets(legs, f"largest allowed: develops {share:.0%}")
        ]

    def _fillets(self, legs: Legs, reason: str) -> list[Weld]:
        """Put each side's leg on every run of that side that can take it."""
        welds = [
            fillet(self.joint, run, leg, self.code, line=one.index, side=side)
            for one, sides in legs.items()
            for side, leg in sides.items()
            for run in corner_runs(one.line, side)
        ]
        return [replace(weld, governed_by=reason) for weld in welds if meets_detailing(self.joint, weld, self.code)]


def _all_at(lines: list[LineFillets], leg: float) -> Legs:
    return {one: dict.fromkeys(one.sides, leg) for one in lines}


def _fits_all(lines: list[LineFillets], leg: float) -> bool:
    return all(one.fits(side, leg) for one in lines for side in one.sides)


def _nearest_that_fits(line: LineFillets, side: int, leg: float) -> float:
    """Return the largest leg up to this one that fits a side, or else the smallest that does."""
    return line.largest_within(side, leg) or next(one for one in line.legs if line.fits(side, one))
