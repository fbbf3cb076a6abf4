"""What a design code is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from weldbim.model.checks import Check, Formula, Limit
from weldbim.model.joints import Joint
from weldbim.model.runs import JointLine
from weldbim.model.space import Floats
from weldbim.model.welds import Weld


@dataclass(frozen=True)
class Metal:
    """One of the two parts, at the weld."""

    thickness: float
    fy: float
    fu: float
    grade: str


@dataclass(frozen=True, eq=False)
class Seat:
    """A weld in its joint."""

    weld: Weld
    joint: Joint

    @property
    def line(self) -> JointLine:
        return self.joint.lines[self.weld.line]

    @property
    def metals(self) -> list[Metal]:
        return metals_at(self.joint, self.line)

    @property
    def leg(self) -> float:
        return self.weld.leg or 0.0

    @property
    def fy(self) -> float:
        return min(metal.fy for metal in self.metals)

    @property
    def fu(self) -> float:
        return min(metal.fu for metal in self.metals)


def metals_at(joint: Joint, line: JointLine) -> list[Metal]:
    pairs = zip(joint.steels_at(line), line.thickness, strict=True)
    return [Metal(thickness, steel.fy(thickness), steel.fu(thickness), steel.name) for steel, thickness in pairs]


@dataclass(frozen=True, eq=False)
class Stress:
    """Force over throat area, by case and point, in the weld's own axes."""

    normal: Floats  # pulling the part off its support
    across: Floats  # along the support, towards the side that the weld is on
    along: Floats
    joint_length: Floats  # for each case: how far this weld's joint reaches along the force, if it is a lap

    @property
    def shear(self) -> Floats:
        return np.hypot(self.across, self.along)

    @property
    def resultant(self) -> Floats:
        return np.hypot(self.normal, self.shear)


@dataclass(frozen=True, eq=False)
class Term:
    """A value, or an array of them by case and point, with the formula that gave it."""

    value: float | Floats
    text: str
    inputs: Mapping[str, float | Floats] = field(default_factory=dict)

    def at(self, shape: tuple[int, ...], index: tuple[int, ...]) -> tuple[float, Formula]:
        inputs = {name: float(np.broadcast_to(value, shape)[index]) for name, value in self.inputs.items()}
        return float(np.broadcast_to(self.value, shape)[index]), Formula(self.text, inputs)


def given(name: str, value: float | Floats) -> Term:
    return Term(value, f"{{{name}}}", {name: value})


def fixed(value: float) -> Term:
    return Term(value, f"{value:.4g}")


@dataclass(frozen=True, eq=False)
class Rule:
    """A strength check at every case and point at once."""

    clause: str
    title: str
    demand: Term
    capacity: Term
    unit: str = "MPa"

    @property
    def utilisation(self) -> Floats:
        return np.asarray(self.demand.value) / self.capacity.value

    def check(self, limit: Limit, index: tuple[int, ...], case: str, point: Floats | None) -> Check:
        shape = self.utilisation.shape
        (demand, asked), (capacity, allowed) = self.demand.at(shape, index), self.capacity.at(shape, index)
        place = None if point is None else (float(point[0]), float(point[1]), float(point[2]))
        return Check(limit, self.clause, self.title, demand, capacity, self.unit, asked, allowed, case, place)


def at_most(clause: str, title: str, value: Term, greatest: Term, unit: str = "mm", advisory: bool = False) -> Check:
    """A detailing limit."""
    (demand, asked), (capacity, allowed) = value.at((), ()), greatest.at((), ())
    return Check("detailing", clause, title, demand, capacity, unit, asked, allowed, advisory=advisory)


def at_least(clause: str, title: str, value: Term, least: Term, unit: str = "mm", advisory: bool = False) -> Check:
    return at_most(clause, title, least, value, unit, advisory)
