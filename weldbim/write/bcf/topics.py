"""What each topic says, which parts it names, and what its picture is to show."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from weldbim.draft.snapshot.viewpoint import Subject
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import norm
from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.joints import DesignedJoint
from weldbim.model.parts import Part
from weldbim.model.review_entries import Entry, Place
from weldbim.write.bcf.wording import entry_description, entry_title, failure_description, failure_title
from weldbim.write.ifc.bodies import weld_bodies

LEAST_RADIUS = 130.0  # mm: a picture holds at least this much round its place, so that the parts can be recognised
CONTACT_RADIUS = 350.0  # mm: and at most this much round two parts that meet, which holds the end of a deep beam
GIRTH_SHARE = 0.4  # of the way round the slenderer of those two: about one and a half times its depth
GREATEST_RADIUS = 900.0  # mm: of a longer weld or part only the middle is shown, or a weld would be under a pixel wide


@dataclass(frozen=True, kw_only=True)
class Topic:
    """One failure or one review entry."""

    key: str  # names it within its job from run to run
    kind: Literal["failure", "review"]
    label: str
    title: str
    description: str
    parts: tuple[str, ...]  # the ids of its parts at all its places
    elements: tuple[str, ...] = ()  # and those of any modelled welds
    subject: Subject | None  # None where nothing has a shape


class _Placed(NamedTuple):
    """A joint in one instance of its assembly, as it is checked there."""

    assembly: Assembly
    instance: Instance
    joint: DesignedJoint

    @property
    def ids(self) -> tuple[str, ...]:
        return self.assembly.ids_in(self.instance, self.joint.parts)


def topics_of(job: Job) -> list[Topic]:
    """Return a topic for each joint that fails, the worst first, and then one for each entry of the review list."""
    topics = _Topics(job)
    failing = sorted(_failing_joints(job), key=lambda found: -_ratio(found[1][0]))
    return [*(topics.failure(*found) for found in failing), *map(topics.review, job.review_list.to_decide)]


def _in_each_instance(assembly: Assembly, joint: DesignedJoint) -> list[_Placed]:
    return [_Placed(assembly, one, joint.in_instance(number)) for number, one in enumerate(assembly.instances)]


def _ratio(placed: _Placed) -> float:
    return max(check.utilisation for check in placed.joint.checks if check.fails)


def _failing_joints(job: Job) -> Iterator[tuple[str, list[_Placed]]]:
    """Yield the key of each joint that fails anywhere, with the instances in which it does, the worst first.

    A key is made of marks. It has no joint's number, which would change when another joint is added to the assembly.
    """
    seen: Counter[tuple[str, ...]] = Counter()
    for assembly in job.assemblies:
        for joint in assembly.joints:
            # A joint file numbers its marks in order, so its joints go by their titles.
            name = assembly.title if assembly.title and not assembly.site else assembly.mark
            marks = (name, *sorted(assembly.marks(joint.parts)))
            seen[marks] += 1  # like stiffeners bear one mark
            if failing := [one for one in _in_each_instance(assembly, joint) if one.joint.status == "fail"]:
                yield ascii((*marks, seen[marks])), sorted(failing, key=lambda one: -_ratio(one))


class _Topics:
    """Makes the topics of one job."""

    def __init__(self, job: Job) -> None:
        self._grid, self._system = job.grid, job.settings.units or "metric"
        self._parts = {part.id: part for part in job.parts}
        self._joints = {
            frozenset(placed.ids): placed
            for assembly in job.assemblies
            for joint in assembly.joints
            for placed in _in_each_instance(assembly, joint)
        }

    def failure(self, key: str, failing: Sequence[_Placed]) -> Topic:
        """Return the topic of a joint that fails in these instances. Its picture is of the first."""
        worst = failing[0]
        places = [(self._place_of(one), one.joint) for one in failing]
        return Topic(
            key=key,
            kind="failure",
            label=worst.joint.connection.kind,
            title=failure_title(worst.joint),
            description=failure_description(worst.assembly, places, self._system),
            parts=tuple(dict.fromkeys(part_id for one in failing for part_id in one.ids)),
            subject=self._joint_subject(worst),
        )

    def review(self, entry: Entry) -> Topic:
        """Return the topic of a review entry. Its picture is of the first place that has a point."""
        return Topic(
            key=entry.key,
            kind="review",
            label=entry.kind or "",
            title=entry_title(entry),
            description=entry_description(entry, self._system),
            parts=entry.parts,
            elements=tuple(dict.fromkeys(one for place in entry.places for one in place.elements)),
            subject=next(filter(None, map(self._place_subject, entry.places)), None),
        )

    def _place_of(self, placed: _Placed) -> Place:
        name = f"Assembly {placed.instance.mark}"
        if not (placed.assembly.parts and placed.joint.welds):
            return Place(placed.ids, name, None)
        middle = np.mean([weld.run.path.mean(axis=0) for weld in placed.joint.welds], axis=0)
        point = placed.instance.frame.to_world(middle)
        return Place(placed.ids, name, point, self._grid.name_place(point, self._system))

    def _joint_subject(self, placed: _Placed) -> Subject | None:
        to_world = placed.instance.frame.to_world
        bodies = (body for weld in placed.joint.welds for body in weld_bodies(weld))
        welds = tuple(Solid(to_world(body.vertices), body.triangles) for body in bodies)
        if not welds:
            return None
        points = np.vstack([weld.vertices for weld in welds])
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        radius = float(np.clip(norm(points - middle).max(), LEAST_RADIUS, GREATEST_RADIUS))
        return Subject(middle, radius, tuple(self._parts[one] for one in placed.ids if one in self._parts), welds)

    def _place_subject(self, place: Place) -> Subject | None:
        if placed := self._joints.get(frozenset(place.parts)):
            return self._joint_subject(placed)
        if place.point is None:
            return None
        parts = sorted((self._parts[one] for one in place.parts if one in self._parts), key=_girth)
        if len(parts) == 1:
            radius = min(_diagonal(parts[0]) / 2, GREATEST_RADIUS)
        else:
            radius = min([CONTACT_RADIUS, *(GIRTH_SHARE * _girth(part) for part in parts)])
        return Subject(place.point, max(radius, LEAST_RADIUS), tuple(parts))


def _diagonal(part: Part) -> float:
    return float(norm(part.solid.bounds[1] - part.solid.bounds[0]))


def _girth(part: Part) -> float:
    """Return roughly how far it is round a part's section."""
    return part.solid.area / _diagonal(part)
