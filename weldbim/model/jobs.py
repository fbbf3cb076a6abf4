"""Assemblies, and a whole job. Each holds the joints of one stage; unless it says which, they are designed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, cast

import numpy as np
from typing_extensions import TypeVar

from weldbim.geometry.vectors import Floats, Frame
from weldbim.model.analysis import MapLine
from weldbim.model.grid import Grid
from weldbim.model.joints import DesignedJoint, Joint
from weldbim.model.parts import Bolt, BoltLot, Part, Skipped
from weldbim.model.reasons import ReviewItem
from weldbim.model.review_entries import ReviewList
from weldbim.model.settings import Settings

Stage_co = TypeVar("Stage_co", bound=Joint, default=DesignedJoint, covariant=True)
AnyStage = TypeVar("AnyStage", bound=Joint)


@dataclass(frozen=True, eq=False)
class Instance:
    """One of the like assemblies: where it stands, and its own parts in the order of the assembly's."""

    mark: str
    frame: Frame
    parts: tuple[Part, ...]

    @property
    def ends(self) -> Floats:
        """The two ends of its main part's axis, in the model's coordinates. `Grid.name_place` names what they span."""
        along = self.frame.to_local(self.parts[0].solid.vertices)[:, 0]
        return self.frame.origin + np.outer((along.min(), along.max()), self.frame.axes[0])


@dataclass(frozen=True, eq=False)
class Assembly(Generic[Stage_co]):
    """A distinct welded assembly in its own axes: the main part comes first and lies along x, with z up."""

    mark: str
    parts: tuple[Part, ...]
    joints: tuple[Stage_co, ...]
    instances: tuple[Instance, ...]
    title: str = ""
    site: bool = False  # two parts of different assemblies, drawn together for the site weld between them
    family: str | None = None  # the model's own mark, perhaps empty, where weldbim tells its kinds apart
    bolts: tuple[BoltLot, ...] = ()

    @cached_property
    def index(self) -> dict[str, int]:
        return {part.id: index for index, part in enumerate(self.parts)}

    def part(self, part_id: str) -> Part:
        """Return the part with this id."""
        return self.parts[self.index[part_id]]

    def marks(self, ids: tuple[str, ...]) -> tuple[str, ...]:
        """Return the marks of some parts. A bare weld group has none."""
        return tuple(self.part(part_id).mark for part_id in ids if part_id in self.index)

    def ids_in(self, instance: Instance, ids: tuple[str, ...]) -> tuple[str, ...]:
        """Return the ids that the assembly's parts have in one of its instances."""
        return tuple(instance.parts[self.index[part_id]].id if part_id in self.index else part_id for part_id in ids)

    def with_joints(self, joints: Iterable[AnyStage]) -> "Assembly[AnyStage]":
        """Return the assembly with other joints, which may be of a later stage."""
        return replace(cast("Assembly[Any]", self), joints=tuple(joints))


@dataclass(frozen=True, kw_only=True)
class Job(Generic[Stage_co]):
    """All that one input holds, and what there is to say about it."""

    title: str
    settings: Settings
    parts: tuple[Part, ...]
    assemblies: tuple[Assembly[Stage_co], ...]
    review: tuple[ReviewItem, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    not_steel: tuple[Skipped, ...] = ()  # solids that touch steel, and that the input says are something else
    notices: tuple[str, ...] = ()
    before_overrides: tuple[Assembly, ...] = ()  # with the welds that an override has since removed by their marks
    partial: bool = False  # only some of the input's assemblies were asked for
    scattered: bool = False  # each assembly has coordinates of its own, as the joints of a joint file have
    member_map: tuple[MapLine, ...] = ()  # where analysis members were matched to parts by position
    part_marks: Mapping[str, str] = field(default_factory=dict)  # by id, where the parts have drawings of their own
    bolts: tuple[Bolt, ...] = ()
    grid: Grid = field(default_factory=Grid)
    project_id: str | None = None  # the GlobalId of a model's IfcProject; None for a sketch or a joint file
    review_list: ReviewList = field(default_factory=ReviewList)  # `review` and `skipped`, once they are grouped

    def with_assemblies(self, assemblies: Iterable[Assembly[AnyStage]]) -> "Job[AnyStage]":
        """Return the job with other assemblies, whose joints may be of a later stage."""
        return replace(cast("Job[Any]", self), assemblies=tuple(assemblies))
