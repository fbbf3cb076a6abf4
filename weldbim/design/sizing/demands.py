"""How far the fillets of one line meet what their kind of connection demands."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from weldbim.design.checks.detailing import detailing
from weldbim.design.codes import Code
from weldbim.design.codes.interface import LoadGeometry, Metal, Stress, WeldInJoint, metals_at
from weldbim.design.sizing.make_weld import corner_runs, fillet
from weldbim.design.sizing.without_forces import part_strength, sides_sharing_load
from weldbim.model.checks import Check
from weldbim.model.joint_lines import JointLine
from weldbim.model.joints import LoadedJoint
from weldbim.model.sizing_rules import Demand
from weldbim.model.welds import Weld

EDGES_OF_A_LAP = 2  # a lapped part's opposite edges share its shear, as the two faces of a standing one do
SQUARE_THROAT = math.sqrt(0.5)  # of the leg, in a square corner


@dataclass(frozen=True, eq=False, kw_only=True)
class LineFillets:
    """The stock fillets that one line could take. Each is tried on the longest run of its side, and only when asked."""

    joint: LoadedJoint
    index: int
    demand: Demand
    legs: list[float]
    code: Code
    _tried: dict[tuple[int, float], list[Check]] = field(default_factory=dict)
    _made: dict[tuple[int, float], Weld] = field(default_factory=dict)

    @property
    def line(self) -> JointLine:
        return self.joint.lines[self.index]

    @cached_property
    def sides(self) -> list[int]:
        """The sides that can take a fillet of some stock size."""
        cornered = [side for side in (0, 1) if corner_runs(self.line, side)]
        return [side for side in cornered if any(self.fits(side, leg) for leg in self.legs)]

    @cached_property
    def length(self) -> float:
        """The length of the longer side."""
        return max(sum(run.length for run in corner_runs(self.line, side)) for side in self.sides)

    def fits(self, side: int, leg: float) -> bool:
        """Tell whether a leg keeps within every detailing limit on one side."""
        return not any(check.fails for check in self._exceeded(side, leg))

    def warnings(self, side: int, leg: float) -> int:
        """Return the number of limits that only warn, and that this leg is outside."""
        return sum(check.advisory for check in self._exceeded(side, leg))

    def largest_within(self, side: int, leg: float) -> float | None:
        """Return the largest stock leg that fits on one side and is no larger than this one."""
        return next((one for one in reversed(self.legs) if one <= leg and self.fits(side, one)), None)

    def room(self, side: int) -> float:
        """Return the largest stock leg that the support has room for on one side, whatever the code allows."""
        return min(self.legs[-1], self._fillet(side, self.legs[0]).run.ledge)

    def strength(self, legs: Mapping[int, float]) -> float:
        """Return what a mm of the line resists with these legs on its sides, in the measure of `required`."""
        counted = [side for side in self._sharing if side in legs]
        return sum(self._stresses[side] * _counted_throat(self._fillet(side, legs[side])) for side in counted)

    @cached_property
    def required(self) -> float:
        """The force on a mm of the line that is demanded; or, for ductility, the throats of its sides together."""
        joint, line, rules = self.joint, self.line, self.code.connections(self.joint.spec)
        if self.demand.action is None:
            return 0.0
        if self.demand.action == "ductility":
            plate = Metal(joint.steels[0], line.thickness[line.parts.index(joint.parts[0])])
            return 2 * self._ductile_throat * float(rules.fin_plate_leg(plate).term.value)
        if self._is_pulled:
            return part_strength(joint, line, self.code)
        shear = min(
            min(metal.thickness, line.bar or math.inf) * float(rules.section_stresses(metal).shear.value)
            for metal in metals_at(joint, line)
        )
        is_halved = line.form == "lap" or (self.demand.halved_on_one_face and len(self._sharing) == 1)
        return shear / EDGES_OF_A_LAP if is_halved else shear

    @property
    def _is_pulled(self) -> bool:
        """Whether the demand is a pull across the welds. Along a lap, a pull on the part shears them."""
        return self.demand.action == "tension" and self.line.form == "tee" and self.joint.connection.lap is None

    @property
    def _ductile_throat(self) -> float:
        """The throat for each mm of the ductility size, which is a leg in a square corner."""
        return min(SQUARE_THROAT, self.code.throat(1.0, 90.0))

    @cached_property
    def _sharing(self) -> list[int]:
        return sides_sharing_load(self.line, self.sides)

    @cached_property
    def _stresses(self) -> dict[int, float]:
        if self.demand.action in (None, "ductility"):
            return dict.fromkeys(self._sharing, 1.0)
        return {side: self._design_stress(self._fillet(side, self.legs[-1])) for side in self._sharing}

    def _design_stress(self, weld: Weld) -> float:
        """Return the stress that a fillet's throat resists, with the code's directional strength if it has one."""
        joint, one, zero = self.joint, np.ones((1, 1)), np.zeros((1, 1))
        if "directional" in self.code.METHODS:
            joint = replace(joint, spec=replace(joint.spec, method="directional"))
        normal, along = (one, zero) if self._is_pulled else (zero, one)
        geometry = LoadGeometry(
            joint_length=zero,
            concentric=np.ones(1, dtype=bool),
            angles=90.0 * normal,
            areas=one[0],
            box=any(own.section.shape == "box" for own in joint.connection.sections),
        )
        unit_stress = Stress(normal=normal, across=zero, along=along, axial=normal, loading=geometry)
        checks = self.code.strength(WeldInJoint(weld, joint), unit_stress)
        return 1 / max(float(check.utilisation.max()) for check in checks)

    def _fillet(self, side: int, leg: float) -> Weld:
        if (side, leg) not in self._made:
            longest = max(corner_runs(self.line, side), key=lambda run: run.length)
            self._made[side, leg] = fillet(self.joint, longest, leg, self.code, line=self.index, side=side)
        return self._made[side, leg]

    def _exceeded(self, side: int, leg: float) -> list[Check]:
        if (side, leg) not in self._tried:
            checks = detailing(self.joint, self._fillet(side, leg), self.code)
            self._tried[side, leg] = [check for check in checks if check.exceeded]
        return self._tried[side, leg]


def _counted_throat(weld: Weld) -> float:
    """Return the throat for each mm of the run, less what a root gap and the gaps between runs take."""
    share_welded = weld.counted_length / weld.run.length if weld.intermittent_layout else 1.0
    return share_welded * weld.effective_throat
