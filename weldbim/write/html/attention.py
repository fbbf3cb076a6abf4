"""What the report opens with: the joints that fail, and the reasons why others are unchecked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from weldbim.model.jobs import Assembly
from weldbim.model.joints import DesignedJoint
from weldbim.write.summary import short_reasons

NO_FORCES = "no forces are given"

LikeJoints = tuple[Assembly, list[DesignedJoint]]  # they share one calculation, which is that of the first


class Failure(NamedTuple):
    """A calculation that fails, with how many of the joints that it stands for do."""

    joint: DesignedJoint
    failing: int
    in_all: int


class Unchecked(NamedTuple):
    """One reason why joints are unchecked, with their number under each calculation."""

    reason: str
    counts: Counter[DesignedJoint]


def failures(ranked: Sequence[LikeJoints]) -> list[Failure]:
    """Return the calculations that fail, in the order given."""
    statuses = {joints[0]: Counter(one.status for one in _as_built(assembly, joints)) for assembly, joints in ranked}
    return [Failure(joint, own["fail"], own.total()) for joint, own in statuses.items() if joint.status == "fail"]


def unchecked_by_reason(ranked: Sequence[LikeJoints]) -> list[Unchecked]:
    """Return the reasons, the most common first and a want of forces last. A joint is under each of its reasons."""
    found: dict[str, Counter[DesignedJoint]] = {}
    for assembly, joints in ranked:
        for one, count in Counter(_as_built(assembly, joints)).items():
            if one.status == "unchecked":
                for reason in short_reasons(one) or [NO_FORCES]:
                    found.setdefault(reason, Counter())[joints[0]] += count
    reasons = sorted(found, key=lambda reason: (reason == NO_FORCES, -found[reason].total()))
    return [Unchecked(reason, found[reason]) for reason in reasons]


def _as_built(assembly: Assembly, joints: Sequence[DesignedJoint]) -> Iterator[DesignedJoint]:
    """Yield each joint once for each instance of its assembly, as it is checked there."""
    return (joint.in_instance(number) for joint in joints for number in range(len(assembly.instances)))
