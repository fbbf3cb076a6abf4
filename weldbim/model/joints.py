"""A joint at each of its stages: found, loaded and designed. Each stage adds to the one before."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Self

from weldbim.geometry.vectors import Frame, Ints
from weldbim.model.calculation import Answer, Calculation
from weldbim.model.checks import Check, Status
from weldbim.model.connections import Connection, ConnectionKind
from weldbim.model.joint_lines import JointLine
from weldbim.model.loads import ChordForces, LoadCases
from weldbim.model.modelled_welds import SpecifiedWeld
from weldbim.model.overrides import Override
from weldbim.model.reasons import Note
from weldbim.model.steel import Steel
from weldbim.model.weld_spec import WeldSpec
from weldbim.model.welds import Weld


@dataclass(frozen=True)
class Lap:
    """How far two parts overlap along the force, and the distance between side fillets that have no end fillet."""

    length: float
    side_spacing: float | None = None


@dataclass(frozen=True, kw_only=True)
class Rating:
    """The most of each action that a joint passes when that acts alone, in N and N mm."""

    tension: float = 0.0
    shear: float = 0.0
    moment: float = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Joint:
    """Everything between two parts, as it is found: where welds can lie, and what is asked of them."""

    name: str = ""
    parts: tuple[str, str]  # ids of the attached part and its support
    steels: tuple[Steel, Steel]
    lines: tuple[JointLine, ...]
    site: bool = False
    spec: WeldSpec = field(default_factory=WeldSpec)
    lap: Lap | None = None
    specified: tuple[SpecifiedWeld, ...] = ()  # the model's own welds
    override: Override | None = None
    kind_override: Override | None = None  # the one that states its kind of connection
    weld_overrides: tuple[Override, ...] = ()  # those that pick one of its welds by a point
    connection: Connection = field(default_factory=Connection)
    notes: tuple[Note, ...] = ()  # what was assumed

    @property
    def removed(self) -> bool:
        return self.override is not None and self.override.action == "remove"

    @property
    def stated_kind(self) -> ConnectionKind | None:
        return self.kind_override.connection if self.kind_override else None

    def steels_at(self, line: JointLine) -> tuple[Steel, Steel]:
        """Return the steels in the order of the line's parts."""
        return self.steels if line.parts[0] == self.parts[0] else (self.steels[1], self.steels[0])

    def noting(self, *notes: Note) -> Self:
        """Return the joint with more notes. Each is kept once."""
        return replace(self, notes=tuple(dict.fromkeys((*self.notes, *notes))))

    def seen_from(self, frame: Frame) -> Self:
        """Return the joint with its lines in other axes."""
        return replace(self, lines=tuple(line.seen_from(frame) for line in self.lines))

    def with_loads(self, loads: LoadCases | None) -> "LoadedJoint":
        """Take the joint on to the next stage."""
        return LoadedJoint(**{one.name: getattr(self, one.name) for one in fields(Joint)}, loads=loads)


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedJoint(Joint):
    """A joint with whatever forces are known to reach it."""

    loads: LoadCases | None
    stiffened: bool = False  # a haunch or a stiffener takes a share of its loads, which is not counted
    instance_rows: tuple[Ints, ...] = ()  # for each instance of the assembly, its rows of the loads
    through: bool = (
        False  # it is a stiffener's, and members' forces come in by one of its welds and leave by the others
    )
    uniform: bool = (
        False  # it is a gusset's edge whose force is taken as uniform, so its welds have to be able to yield
    )
    chord: ChordForces | None = None
    doubts: tuple[Note, ...] = ()  # why these may not be all the forces, or these the parts

    def with_welds(
        self, welds: Iterable[Weld], checks: Iterable[Check] = (), calculation: Calculation | None = None
    ) -> "DesignedJoint":
        """Take the joint on to the next stage; or, if it is there already, give it other welds and checks."""
        design: dict[str, Any] = {
            "welds": tuple(welds),
            "checks": tuple(checks),
            "calculation": calculation,
            "unproven": (),
        }
        return DesignedJoint(**{one.name: getattr(self, one.name) for one in fields(self)} | design)


@dataclass(frozen=True, eq=False, kw_only=True)
class DesignedJoint(LoadedJoint):
    """A joint with its welds and their checks."""

    welds: tuple[Weld, ...]
    checks: tuple[Check, ...]
    calculation: Calculation | None
    unproven: tuple[Note, ...] = ()  # why its checks do not earn a pass, even if none fails
    answers: tuple[Answer, ...] = ()
    rating: Rating = field(default_factory=Rating)  # set last, once no weld will change
    by_instance: tuple["DesignedJoint", ...] = ()  # the joint under each instance's own loads, where they differ
    load_axes: tuple[Frame, tuple[JointLine, ...]] | None = None  # the axes it was turned into, and its lines before

    def in_instance(self, number: int) -> "DesignedJoint":
        """Return the joint as it is checked in one instance of its assembly."""
        return self.by_instance[number] if self.by_instance else self

    def seen_from(self, frame: Frame) -> Self:
        """Return the joint with its lines and welds in other axes. Its loads and calculation stay in their own."""
        welds = tuple(replace(weld, run=weld.run.seen_from(frame)) for weld in self.welds)
        lines = []
        for index, line in enumerate(self.lines):
            first, second = (
                tuple(weld.run for weld in welds if (weld.line, weld.side) == (index, side)) or unwelded
                for side, unwelded in enumerate(line.seen_from(frame).sides)
            )
            lines.append(replace(line, sides=(first, second)))
        return replace(self, lines=tuple(lines), welds=welds, load_axes=(frame, self.lines))

    def turned_back(self) -> Self:
        """Return the joint in the axes of its loads, which are the only ones in which it can be checked."""
        if self.load_axes is None:
            return self
        frame, lines = self.load_axes
        return replace(self.seen_from(frame.inverse), lines=lines, load_axes=None)

    def welds_on(self, line: int, side: int) -> list[Weld]:
        """Return the welds on one side of one line."""
        return [weld for weld in self.welds if (weld.line, weld.side) == (line, side)]

    @cached_property
    def line_signatures(self) -> list[tuple[str, ...]]:
        """For each line, a value that is equal for lines with the same welds on their two sides."""
        return [
            tuple(sorted(repr(sorted({repr(weld.section) for weld in self.welds_on(line, side)})) for side in (0, 1)))
            for line in range(len(self.lines))
        ]

    @property
    def signature(self) -> tuple[object, ...]:
        """Equal for joints with the same welds."""
        return self.status, sorted(self.line_signatures), sorted(round(weld.length) for weld in self.welds)

    @property
    def utilisation(self) -> float | None:
        """The greatest of the strength checks. A joint that is unchecked has none."""
        if self.loads is not None and self.loads.trial:
            return None
        if (self.doubts or self.unproven) and not any(check.fails for check in self.checks):
            return None
        return max((check.utilisation for check in self.checks if check.limit != "detailing"), default=None)

    @cached_property
    def status(self) -> Status:
        if any(check.fails for check in self.checks):
            return "fail"
        return "unchecked" if any(one.utilisation is None for one in (self, *self.by_instance)) else "pass"

    @property
    def governing(self) -> Check | None:
        """The worst failure, or else the strength check nearest to failing."""
        failed = [check for check in self.checks if check.fails]
        strength = [check for check in self.checks if check.limit != "detailing"]
        return max(failed or strength, key=lambda check: check.utilisation, default=None)
