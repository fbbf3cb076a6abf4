"""Members that hang on another at its very end.

An analysis joins them all at one node, so their forces are not in that member's end forces. They still have to pass
through its end welds.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

import numpy as np

from weldbim.connections.members import Member
from weldbim.connections.supports import ACROSS, END_ZONE, Supports
from weldbim.geometry.vectors import Z, square_to

SQUARE, IN_LINE = 0.26, 0.97  # cosines of 75° and 14°: a member between the two is a brace
UPRIGHT = 0.95  # the cosine from which a member is a column
REACH = 3.0  # depths from the end, beyond END_ZONE, within which a gusset for the end's node begins
SHORT_MEMBER = 3.0  # depths: a longer part has forces of its own, though it is small enough to be a fitting
DEEPEST = 3  # fittings between a brace and the member: a gusset, a spade plate and the tube's cap


@dataclass(frozen=True, eq=False)
class Feeder:
    """The end of another member, that meets this one at its end's node."""

    member: Member
    end: int
    is_brace: bool


def find_feeders(member: Member, end: int, supports: Supports, loaded: Collection[str]) -> list[Feeder]:
    """Return the braces that meet this end's node, and any other member there that has forces.

    At a column's top, the beams are what loads the column, so only braces are added.
    """
    carriers = supports.carriers(member, end)
    is_top = member.frame.axes[0] @ Z * (1 if end else -1) > UPRIGHT
    found = {}
    for other, link in supports.links_of(member).items():
        stations = member.from_end(link.points, end)
        if other in carriers or stations.min() > min(END_ZONE + REACH * member.depth, member.length / 2):
            continue
        for feeder in hanging_on(other, [link.ids[link.ids[0] == other]], supports, loaded, stop=carriers.keys()):
            slope = abs(float(feeder.member.frame.axes[0] @ member.frame.axes[0]))
            is_brace = SQUARE < slope < IN_LINE
            counts = is_brace or (slope <= SQUARE and feeder.member.part.id in loaded and not is_top)
            if counts and _node_station(member, end, feeder.member) < max(
                END_ZONE, member.depth / (1 if is_brace else 2)
            ):
                found[feeder.member.part.id, feeder.end] = Feeder(feeder.member, feeder.end, is_brace)
    return list(found.values())


def hanging_on(
    part_id: str, path: list[str], supports: Supports, loaded: Collection[str], *, stop: Collection[str]
) -> Iterator[Feeder]:
    """Yield the part if it is a member whose end the last of the path holds; or else what hangs on it in turn."""
    if part_id in loaded or not supports.is_fitting(part_id):
        member = supports.member(part_id)
        yield from (Feeder(member, end, is_brace=False) for end in (0, 1) if path[-1] in supports.carriers(member, end))
    elif len(path) <= DEEPEST:
        for other in supports.links.of(part_id):
            if other not in path and other not in stop:
                yield from hanging_on(other, [*path, part_id], supports, loaded, stop=stop)


def unjoined_braces(fitting: str, touching: Collection[str], supports: Supports) -> Iterator[str]:
    """Yield the members that end against a plate's face, in its plane, with nothing known to join them to it."""
    links, plate = supports.links, supports.links.parts[fitting].solid
    for other in touching:
        if plate.plate_normal is None or other not in links.parts or other in links.of(fitting):
            continue
        member = supports.member(other)
        ends = (member.at(station) for station in (0, member.length))
        in_plane = abs(member.frame.axes[0] @ plate.plate_normal) < ACROSS
        is_long = member.length > SHORT_MEMBER * member.depth
        if in_plane and is_long and any(plate.near(np.array([at, at]), member.depth / 2) for at in ends):
            yield other


def _node_station(member: Member, end: int, other: Member) -> float:
    """Return how far from the end the other's axis passes nearest to this one's. Past the end it is negative."""
    along = other.frame.axes[0]
    apart, closing = square_to(np.array([other.frame.origin - member.frame.origin, member.frame.axes[0]]), along)
    return float(member.from_end(member.at(float(apart @ closing / (closing @ closing))), end))
