"""How well a view shows welds and parts: what it would add to a sheet, and which symbols it suits."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from weldbim.draft.annotation.arrow_points import ArrowPoint, best_quality_from, find_arrow_points, hidden_arrow_point
from weldbim.draft.annotation.callouts import Callout
from weldbim.draft.annotation.dimension_plan import ViewDimensions
from weldbim.draft.projection.view import PARALLEL, ROUGHLY_PARALLEL, View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.views.attitude import FITTING
from weldbim.draft.views.requirements import ViewRequirement
from weldbim.model.parts import Part

# The weights below are set against a quality of about 1 for each need that a view meets.
SHOWS_WELDS = 0.45  # a plate is better seen from its welded side
SQUARE_VIEW = 0.12  # a view along one of the assembly's axes is easier to read
CROSS_SECTION = 0.03  # between equals, a look along the member is the usual one
WHOLE_VIEW_COST = 0.25  # another view of the whole length takes much of the sheet
UNMARKED_COST = 0.5  # a view on the skew, which no other view can show the place of
SCALE_COST = 0.002  # times the n of 1:n, so that between equals the larger view is taken
SHOWS_EDGES = 0.7  # a symbol for three or more edges of a lap belongs where they are all seen
SHOWS_PART = 0.4  # a symbol belongs in the local view that dimensions one of its parts
TOGETHER = 0.4  # times the view's mean quality for the joint's symbols, which keeps them in one view
HALVED_SCALE_COST = 0.12  # for each halving of the scale, since a weld is easier to find in a larger view
CROWDING_COST = 0.015  # for each symbol that the view already has

SMALLEST_FOR_SYMBOLS = 24.0  # 1:n. A stretch at a smaller scale leaves its symbols to the lettered views
ALONG_MEMBER = 0.7  # cosine, 45°: a line of sight nearer than this to the member's axis looks along it
ON_THE_SKEW = 0.02  # sine, 1°: a cutting plane that leans more than this both ways is a line in no whole view

Need = Callout | ViewRequirement


@dataclass(eq=False)
class ChosenView:
    """A view, and what it is to show."""

    scene: Scene
    callouts: list[Callout] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    stands_for: list[tuple[Part, ...]] = field(default_factory=list)  # sets of like parts, of which it shows some
    everything: bool = False  # it marks and places every part, as the elevation does
    last_resort: bool = False  # its symbol has to be placed here, seen or not
    dimensions: ViewDimensions | None = None  # planned once all the views are chosen
    _arrow_points: dict[Callout, list[ArrowPoint]] = field(default_factory=dict)
    _qualities: dict[ViewRequirement, float] = field(default_factory=dict)

    def seen_in(self, view: View) -> "ChosenView":
        """Return another view that is to show the same things."""
        scene = Scene(self.scene.all_parts, view)
        return replace(self, scene=scene, callouts=list(self.callouts), _arrow_points={}, _qualities={})

    def arrow_points(self, callout: Callout) -> list[ArrowPoint]:
        """Return the points in this view that a symbol's arrow could touch."""
        if callout not in self._arrow_points:
            found = find_arrow_points(callout, self.scene)
            if not found and self.last_resort:
                found = [hidden_arrow_point(callout, self.scene)]
            self._arrow_points[callout] = found
        return self._arrow_points[callout]

    def quality(self, need: Need) -> float:
        """Return how well this view shows a symbol's weld, or the best of a requirement's parts. 0 is not at all."""
        if isinstance(need, Callout):
            if _wants_lettered_view(need, self.scene.view):
                return 0.0
            return max((arrow_point.quality for arrow_point in self.arrow_points(need)), default=0.0)
        if need not in self._qualities:
            self._qualities[need] = max(need.quality(self.scene, part) for part in need.parts)
        return self._qualities[need]

    def quality_at_best(self, need: Need) -> float:
        """Return the most that `quality` could be, from the direction of the view alone."""
        toward = self.scene.view.toward
        if isinstance(need, Callout):
            return best_quality_from(need, toward)
        return float(any(abs(direction @ toward) >= PARALLEL for direction in need.directions))


def gain_from(option: ChosenView, so_far: dict[Need, float], quality: Callable[[Need], float]) -> float:
    """Return what one more view is worth, given how well each need is met so far, and its own `quality` for each."""
    view = option.scene.view
    qualities = {need: quality(need) for need in so_far}
    gain = sum(max(qualities[need] - before, 0) for need, before in so_far.items())
    if any(isinstance(need, Callout) and qualities[need] for need in so_far):
        gain += SHOWS_WELDS
    if _only_long_parts(so_far):
        # Holes along a member are best shown, and measured from its end, in a view of its whole length.
        return gain + 1 if view.title else gain
    direction = 0.0
    if np.abs(view.toward).max() > PARALLEL:
        direction += SQUARE_VIEW
    if abs(view.toward[0]) > ALONG_MEMBER:
        direction += CROSS_SECTION
    if np.abs(view.toward[1:]).min() > ON_THE_SKEW:
        direction -= UNMARKED_COST
    return gain + direction - (WHOLE_VIEW_COST if view.title else SCALE_COST * view.scale)


def suitability(option: ChosenView, callout: Callout, of_joint: list[Callout]) -> float:
    """Return how well a view suits one of the symbols of a joint, all of which are in `of_joint`."""
    score = option.quality(callout)
    if not score:
        return -np.inf
    if _shows_lap_edges(option, callout):
        score += SHOWS_EDGES
    if _details_joined_part(option, callout):
        score += SHOWS_PART
    score += TOGETHER * float(np.mean([option.quality(other) for other in of_joint]))
    return score - HALVED_SCALE_COST * np.log2(option.scene.view.scale) - CROWDING_COST * len(option.callouts)


def _wants_lettered_view(callout: Callout, view: View) -> bool:
    """Tell whether a whole view of a stretch is too small for a symbol, or would give a groove's too long a leader."""
    if not view.title or view.window is None:
        return False
    return view.scale > SMALLEST_FOR_SYMBOLS or any(weld.preparation for weld in callout.welds)


def _only_long_parts(needs: Iterable[Need]) -> bool:
    """Tell whether every need is to see a part that is longer than a fitting."""
    return all(
        isinstance(need, ViewRequirement) and np.ptp(need.parts[0].solid.bounds[:, 0]) > FITTING for need in needs
    )


def _shows_lap_edges(option: ChosenView, callout: Callout) -> bool:
    """Tell whether a symbol is for three or more edges of a lap, and the view looks down on that lap."""
    joint, line = callout.places[0]
    if joint.lines[line].form != "lap" or sum(other is joint for other, _ in callout.places) < 3:
        return False
    run = joint.lines[line].runs[0]
    return bool(run.normals[run.main] @ option.scene.view.toward > ROUGHLY_PARALLEL)


def _details_joined_part(option: ChosenView, callout: Callout) -> bool:
    """Tell whether this is a local view that dimensions one of the parts that a symbol's welds join."""
    if option.scene.view.title:
        return False
    return any(part.id in joint.parts for part in option.parts for joint, _ in callout.places)
