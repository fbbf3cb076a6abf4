"""What a reader finds in a file: parts, bolts, and what it had to leave out."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, Frame, unit
from weldbim.model.grid import Grid
from weldbim.model.modelled_welds import ModelledWeld
from weldbim.model.reasons import ReviewItem
from weldbim.model.steel import DENSITY, Steel


class Sink(NamedTuple):
    """A countersink: its diameter at the face, its depth, and the whole angle of its cone in degrees."""

    diameter: float
    depth: float
    angle: float


@dataclass(frozen=True, eq=False)
class Hole:
    """A hole through one wall, from face to face. `cut` is false where only a bolt tells of it."""

    ends: Floats
    diameter: float
    cut: bool
    slot: Floats | None = None  # the step from the centre of one end of a slot to the other's, if its bolt shows one
    sink: Sink | None = None  # at its first end, if its bolt has a countersunk head
    in_doubt: bool = False  # its bolt calls for a slot or a countersink, and the model does not show where

    @cached_property
    def middle(self) -> tuple[float, ...]:
        """The point on its axis that is half way through the wall."""
        return tuple(((self.ends[0] + self.ends[1]) / 2).tolist())

    def seen_from(self, frame: Frame) -> "Hole":
        """Return the hole in other axes."""
        slot = None if self.slot is None else self.slot @ frame.axes.T
        return replace(self, ends=frame.to_local(self.ends), slot=slot)


@dataclass(frozen=True, eq=False)
class SunkHead:
    """The cone of a countersunk bolt, from its wide end to its narrow one."""

    ends: Floats
    diameter: float
    angle: float


@dataclass(frozen=True, eq=False)
class Bolt:
    """A bolt's axis, from under its head to its tip."""

    id: str
    ends: Floats
    diameter: float
    hole_diameter: float
    length: float = 0.0  # under its head, where the model states that
    grade: str = ""
    site: bool | None = None  # fitted on site or in the shop, where the model says which
    no_nut: bool = False  # the model says that it has none
    holes: tuple[Hole, ...] = ()  # those that the model draws with the bolt, one for each ply
    head: SunkHead | None = None
    in_doubt: bool = False  # its properties call for a slot or a countersink that its shape does not show

    @property
    def only_marks_a_hole(self) -> bool:
        """Whether it looks like a modeller's way to drill a hole: it has no nut, or is shorter than it is thick."""
        return self.no_nut or 0 < self.length < self.diameter

    @cached_property
    def axis(self) -> Floats:
        """The unit vector from its first end to its second."""
        return unit(self.ends[1] - self.ends[0])

    @property
    def bounds(self) -> Floats:
        return np.sort(self.ends, axis=0)

    def seen_from(self, frame: Frame) -> "Bolt":
        """Return the bolt in other axes."""
        holes = tuple(hole.seen_from(frame) for hole in self.holes)
        head = self.head and replace(self.head, ends=frame.to_local(self.head.ends))
        return replace(self, ends=frame.to_local(self.ends), holes=holes, head=head)


@dataclass(frozen=True, kw_only=True, order=True)
class BoltLot:
    """The bolts of one kind in an assembly."""

    site: bool
    diameter: float
    length: float  # 0 if it is not known
    grade: str
    counts: tuple[int, ...] = ()  # in each instance, the fewest first
    joins: tuple[str, ...] = ()  # the marks of the other assemblies that they pass through
    within: tuple[int, ...] = ()  # the assembly's own parts, by index, where a bolt joins only those


@dataclass(frozen=True, eq=False)
class AssumedSize:
    """A size that the input does not give, and that a part's solid had to have.

    It is the height of a part that stands, or the thickness of the plate that is drawn in place of a section.
    """

    name: Literal["height", "thickness"]
    size: float
    direction: Floats


@dataclass(frozen=True, eq=False)
class Part:
    """One piece of steel. Nuts, washers and anchors are `hardware`: listed, and given no welds."""

    id: str
    name: str
    mark: str
    profile: str
    steel: Steel
    solid: Solid
    assembly_id: str = ""
    assembly_mark: str = ""
    hardware: bool = False
    holes: tuple[Hole, ...] = ()
    bolts: frozenset[str] = frozenset()
    leads: bool = False  # its mark is also that of any assembly that it is the main part of
    role: Literal["column", "beam", "brace", ""] = ""  # what the model calls it
    start: Floats | None = None  # where the model begins it, if that is known
    overrides: frozenset[tuple[int, int]] = frozenset()  # the rules and overrides that name it, and in which place
    guess: str = ""  # why it is taken as steel, where the file does not say that it is
    profile_measured: bool = False  # the file names no profile, so its name is made from its shape
    unused_mark: str = ""  # what the file has in place of a mark, such as `Not defined`
    unused_assembly_mark: str = ""  # and in place of its assembly's
    subgrade: str = ""  # what the model adds to the name of its steel, such as the `J2+N` of S355J2+N
    assumed: AssumedSize | None = None

    @property
    def grade(self) -> str:
        """The name that its steel is ordered by."""
        return self.steel.name + self.subgrade

    @property
    def label(self) -> str:
        return self.mark or self.name or self.id

    @property
    def mass(self) -> float:
        return self.solid.volume * DENSITY

    def seen_from(self, frame: Frame) -> "Part":
        """Return the part in other axes."""
        holes = tuple(hole.seen_from(frame) for hole in self.holes)
        assumed = self.assumed and replace(self.assumed, direction=self.assumed.direction @ frame.axes.T)
        return replace(self, solid=self.solid.seen_from(frame), holes=holes, assumed=assumed)


@dataclass(frozen=True)
class Skipped:
    """Something in the input that is not used, and why."""

    id: str
    reason: str
    name: str = ""  # of the element, with which the reason may begin
    point: Floats | None = field(default=None, compare=False)  # its middle, if it has a shape
    is_bolt: bool = False  # so the holes that it would have given are missing too

    @property
    def cause(self) -> str:
        """The reason without the element's name, which like elements therefore share."""
        cause = self.reason.removeprefix(f"{self.name}: ").rstrip(".")
        return f"{cause[:1].upper()}{cause[1:]}."


@dataclass(frozen=True)
class Structure:
    """The steel in one input file, in the file's coordinates."""

    title: str
    parts: tuple[Part, ...]
    bolts: tuple[Bolt, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    notices: tuple[str, ...] = ()
    inches: bool = False  # the file is drawn in inches or feet
    modelled_welds: tuple[ModelledWeld, ...] = ()
    review: tuple[ReviewItem, ...] = ()
    grid: Grid = field(default_factory=Grid)
    not_steel: tuple[Skipped, ...] = ()  # solids that touch steel, and that the file says are something else
    project_id: str | None = None  # the GlobalId of a model's IfcProject
