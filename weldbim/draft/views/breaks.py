"""The plain stretches of a member that are broken out of its whole views."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from weldbim.draft.annotation.dimension_points import hole_families
from weldbim.draft.annotation.row import pitch_runs
from weldbim.draft.projection.view import BREAK_WIDTH
from weldbim.geometry.vectors import Span, X, merge_spans, subtract_spans
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Hole, Part

BESIDE_BREAK = 11.0  # mm of paper kept either side of every feature
BESIDE_HOLE = 4.0  # mm of paper kept between a break and the nearest hole that is drawn of a row
SHORTEST_BREAK = 22.0  # mm of paper: less is not worth breaking out
MOST_BREAKS = 3  # more would chop the member up, so a smaller scale is taken
SMALL_SCALE, MOST_AT_SMALL_SCALE = 16.0, 5  # from 1:n on, a smaller scale would do more harm than more breaks
ALONG_MEMBER = 0.999999  # cosine, 0.08°: an edge further off the member's axis slopes, and is not broken
SAME_PLACE = 0.75  # mm along the member between holes that count as one line of holes

Breaks = tuple[Span, ...]


@dataclass(frozen=True)
class Features:
    """The stretches of an assembly's length in which there is something to see."""

    needed: list[Span]  # corners, ends of welds, and holes that have a dimension of their own
    holes: list[Span]  # all of them, with those inside an even row, which one dimension describes

    @classmethod
    def of(cls, assembly: Assembly) -> "Features":
        """Find the features of an assembly."""
        holes = [hole for part in assembly.parts for hole in part.holes]
        needed = _dimensioned_holes(holes)
        for part in assembly.parts:
            needed += [*_sloping_edges(part), *_dimensioned_holes(part.holes)]
        ends = (weld.run.path[[0, -1], 0] for joint in assembly.joints for weld in joint.welds)
        needed += [(float(x), float(x)) for pair in ends for x in pair]
        return cls(merge_spans(needed), merge_spans(_round(hole.ends[:, 0].mean(), hole.diameter) for hole in holes))

    @property
    def length(self) -> float:
        """The length of the whole assembly."""
        return self.needed[-1][1] - self.needed[0][0]

    def with_places(self, places: Iterable[float]) -> "Features":
        """Return the features with more places that have to be seen."""
        within = [(x, x) for x in places if self.needed[0][0] < x < self.needed[-1][1]]
        return Features(merge_spans([*self.needed, *within]), self.holes)

    def paper_length(self, breaks: Breaks, scale: float) -> float:
        """Return the length on paper that is left with these breaks."""
        return (self.length - sum(high - low - BREAK_WIDTH * scale for low, high in breaks)) / scale

    def breaks_to_fit(self, scale: float, width: float) -> Breaks:
        """Return the fewest breaks that bring the length down to a width of paper, or as near to it as a few can."""
        margin = BESIDE_BREAK * scale
        whole = (self.needed[0][0], self.needed[-1][1])
        plain = subtract_spans([whole], ((low - margin, high + margin) for low, high in self.needed))
        longest = sorted(plain, key=lambda span: round(span[0] - span[1]))
        breaks: Breaks = ()
        for low, high in longest[: MOST_BREAKS if scale < SMALL_SCALE else MOST_AT_SMALL_SCALE]:
            if self.paper_length(breaks, scale) > width and high - low > SHORTEST_BREAK * scale:
                breaks += ((low, high),)
        return tuple(sorted(self._let_out(breaks, scale, width - self.paper_length(breaks, scale))))

    def _let_out(self, breaks: Breaks, scale: float, spare: float) -> list[Span]:
        """Share spare paper between the breaks, so that more of the member is seen. No break ends at a hole."""
        found = []
        for number, (low, high) in enumerate(reversed(breaks)):
            share = max(spare, 0) * scale / (len(breaks) - number)
            more = min(share, high - low - SHORTEST_BREAK * scale) / 2
            spare -= 2 * more / scale
            start, end = low + more, high - more
            near = merge_spans((one - BESIDE_HOLE * scale, other + BESIDE_HOLE * scale) for one, other in self.holes)
            start = next((max(one, low) for one, other in near if one < start < other), start)
            end = next((min(other, high) for one, other in near if one < end < other), end)
            found.append((start, end))
        return found


def _round(middle: float, reach: float) -> Span:
    return float(middle - reach), float(middle + reach)


def _sloping_edges(part: Part) -> list[Span]:
    """Return the stretch of x of each edge that does not run along the member, leaving out those of round holes."""
    surface = part.solid.surface
    sloping = np.abs(surface.directions @ X) < ALONG_MEMBER
    for circle in (circle for circle in surface.circles if circle.whole and circle.ring.inner):
        sloping[np.isin(surface.ends, surface.ends[circle.edges]).any(axis=1)] = False
    return list(map(tuple, np.unique(np.sort(surface.points[sloping, :, 0], axis=1).round(), axis=0).tolist()))


def _dimensioned_holes(holes: Sequence[Hole]) -> list[Span]:
    """Return a stretch of x round each hole, but for those inside an even row."""
    found = []
    for (diameter, *_), alike in hole_families(holes).items():
        places = np.unique(np.round([hole.ends[:, 0].mean() for hole in alike], 1))
        places = places[np.diff(places, prepend=-np.inf) > SAME_PLACE]
        found += [_round(places[index], diameter) for index in pitch_runs(places)[0]]
    return found
