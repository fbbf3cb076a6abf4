"""The dimensions that stand within a view, beside what they measure: skew holes and members, cuts, slopes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from weldbim.draft.annotation.cuts import Cut
from weldbim.draft.annotation.dimension_aligned import AlignedChain, draw_aligned
from weldbim.draft.annotation.dimension_plan import ViewDimensions
from weldbim.draft.annotation.dimension_points import SAME_PLACE, GivenFigures, row_of
from weldbim.draft.annotation.free_paper import FreePaper
from weldbim.draft.annotation.leaders import Label
from weldbim.draft.annotation.radius_note import radius_note
from weldbim.draft.annotation.row import Row, without_repeats
from weldbim.draft.annotation.skew_holes import draw_skew_group
from weldbim.draft.annotation.skew_members import SkewMember
from weldbim.draft.annotation.slope_triangle import place_slope_triangle, slope_words
from weldbim.draft.paper.shapes import Curve, Line, Shape, Text, extent, flattened
from weldbim.draft.projection.view import PARALLEL, View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import Floats, norm
from weldbim.model.parts import Part
from weldbim.parts.contours import Edge

SHORTEST_SLOPE = 20.0  # mm of paper: a shorter part is set by the angle after its mark
SHORTEST_SLOPING_PART = 300.0  # true mm: and so is one for which a tenth of a degree is under half a mm
OFF_SQUARE = 0.0035  # sine, 0.2°: an edge nearer than this to level or upright has no slope
SAME_SLOPE = 0.0005  # sine: slopes this close are written with the same rise
NEARLY_WHOLE = 0.1  # mm: a figure this near a whole one is rounded alike in any chain
LONG_EDGE = 0.6  # of a part's longest edge: the triangle may stand on any as long as this


@dataclass(frozen=True, eq=False)
class _Slope:
    """A slope that wants a triangle: the first part that has it, and the edges on paper to stand it on."""

    direction: Floats
    mark: str
    edges: list[Floats]


@dataclass(eq=False)
class Within:
    """What has been drawn within a view, the rows that go outside it, and the notes that are still to be placed."""

    rows: list[Row]
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # for what there was no room to draw

    def extensions(self) -> list[Floats]:
        """Return where the extension lines of the rows will run."""
        return [ends for row in self.rows for ends in without_repeats(row)[0].extensions()]

    def figure_boxes(self) -> list[Floats]:
        """Return the box round each figure within the view, for leaders to keep out of."""
        return [extent([shape]) for shape in flattened(self.shapes) if isinstance(shape, Text)]


def draw_within(plan: ViewDimensions, drawn: Sequence[Shape], notation: Notation) -> Within:
    """Draw what stands within a view, clear of `drawn`. What finds no room there goes into rows or remarks."""
    view, within = plan.scene.view, Within(list(plan.rows))
    slopes = _slopes(plan.scene) if view.title else []
    if not (plan.skew_groups or plan.skew_members or plan.cuts or slopes):
        return within
    free = FreePaper(drawn, within.extensions())
    for group in plan.skew_groups:
        shapes = draw_skew_group(group, view.paper, free, notation)
        within.shapes += shapes
        if shapes:
            slopes = [slope for slope in slopes if not _is_parallel_or_square(slope.direction, group.direction)]
        else:
            _add_rows(within, free, view, group.centres, (0, 1))
    for member in plan.skew_members:
        _draw_skew_member(member, within, free, view, notation)
    for chain in _distinct_chains(plan.cuts, [member.along for member in plan.skew_members]):
        _draw_chain(chain, within, free, view, notation)
    for slope in slopes:
        _draw_slope(slope, within, free, notation)
    within.labels = _radius_notes([arc for cut in plan.cuts for arc in cut.arcs], plan.scene, notation)
    return within


def _draw_slope(slope: _Slope, within: Within, free: FreePaper, notation: Notation) -> None:
    """Draw a slope's triangle on the first of its edges that has room, or else state it in a remark."""
    triangle = next(filter(None, (place_slope_triangle(ends, free, notation) for ends in slope.edges)), [])
    free.take(triangle)
    within.shapes += triangle
    if not triangle:
        within.remarks.append(f"{slope.mark} {slope_words(slope.direction, notation)}")


def _draw_skew_member(member: SkewMember, within: Within, free: FreePaper, view: View, notation: Notation) -> None:
    """Draw the chains that place a skew member's fittings. With no room along it, state their places in a remark."""
    if dimensions := draw_aligned(member.along, view.paper, free, notation):
        free.take(dimensions)
        within.shapes += dimensions
    elif member.along.measures:
        end = "LOWER" if member.along.direction[1] > 0 else "UPPER"
        places = ", ".join(f"{mark} {notation.length(station)}" for mark, station in member.stations)
        within.remarks.append(f"ALONG {member.mark} FROM ITS {end} END, TO THE NEARER EDGE: {places}")
    for chain in member.across:
        _draw_chain(chain, within, free, view, notation)


def _distinct_chains(cuts: Sequence[Cut], drawn: Sequence[AlignedChain]) -> list[AlignedChain]:
    """Return the cuts' chains, less those that another gives at the same spot, as two outlines of a cope may."""
    chains = [chain for cut in cuts for chain in (cut.lengths, cut.depths)]
    kept = list(drawn)
    for chain in sorted(chains, key=lambda one: -len(_places(one, one.direction))):
        if not any(_gives(other, chain) for other in kept):
            kept.append(chain)
    return [chain for chain in chains if any(chain is one for one in kept)]


def _places(chain: AlignedChain, direction: Floats) -> Floats:
    """Return the places of a chain along a direction, each once."""
    places = np.sort(chain.points @ direction)
    return places[np.diff(places, prepend=-np.inf) > SAME_PLACE]


def _gives(chain: AlignedChain, other: AlignedChain) -> bool:
    """Tell whether a chain has all the places of another that runs the same way from one of its own points."""
    touches = (norm(chain.points[:, None] - other.points) < SAME_PLACE).any()
    apart = np.abs(_places(chain, chain.direction)[:, None] - _places(other, chain.direction))
    return bool(abs(chain.direction @ other.direction) > PARALLEL and touches and apart.min(axis=0).max() < SAME_PLACE)


def _draw_chain(chain: AlignedChain, within: Within, free: FreePaper, view: View, notation: Notation) -> None:
    """Draw a chain beside what it measures, or else give it in the rows. One that crosses a break goes there too."""
    if not chain.measures or _is_in_rows(chain, within.rows, view):
        return
    reach = chain.points[:, 0]
    broken = any(low < reach.max() and high > reach.min() for low, high in view.breaks)
    if not (broken or _joins_rows(chain, within.rows)) and (
        dimensions := draw_aligned(chain, view.paper, free, notation)
    ):
        free.take(dimensions)
        within.shapes += dimensions
    else:
        _add_rows(within, free, view, chain.points, np.flatnonzero(np.abs(chain.direction) > OFF_SQUARE).tolist())


def _is_in_rows(chain: AlignedChain, rows: list[Row], view: View) -> bool:
    """Tell whether a view's rows already give all the figures of a level or upright chain."""
    axis = int(np.argmax(np.abs(chain.direction)))
    if abs(chain.direction[axis]) < PARALLEL:
        return False
    given = GivenFigures()
    given.new_rows(view, rows)
    return not given.new_rows(view, [row_of(view, "chain", axis, list(chain.points))])


def _joins_rows(chain: AlignedChain, rows: list[Row]) -> bool:
    """Tell whether a level or upright chain lies between places of the rows, and would not add up if rounded alone."""
    axis = int(np.argmax(np.abs(chain.direction)))
    places = [place for row in rows if row.axis == axis for place in row.true]
    if abs(chain.direction[axis]) < PARALLEL or not places:
        return False
    own = chain.points[:, axis]
    is_whole = np.abs((own - own[0]) - (own - own[0]).round()).max() < NEARLY_WHOLE
    return bool(not is_whole and np.abs(own[:, None] - places).min(axis=1).max() < SAME_PLACE)


def _add_rows(within: Within, free: FreePaper, view: View, points: Floats, axes: Sequence[int]) -> None:
    given = GivenFigures()
    given.new_rows(view, within.rows)
    rows = given.new_rows(view, [row_of(view, "chain", axis, list(points)) for axis in axes])
    within.rows[:0] = rows
    free.take([Line(ends, "DIMENSION") for row in rows for ends in row.extensions()])


def _radius_notes(arcs: list[Edge], scene: Scene, notation: Notation) -> list[Label]:
    """Return a note for each radius among some arcs. Its remark says where they are, as no arrow would then."""
    by_radius: dict[float, list[Edge]] = {}
    for arc in arcs:
        by_radius.setdefault(round(abs(arc.radius) * 2) / 2, []).append(arc)
    main, labels = scene.all_parts[0], []
    for radius, alike in by_radius.items():
        label = radius_note([_on_paper(arc, scene.view) for arc in alike], radius, notation)
        distances = sorted(arc.centre[0] - scene.view.project(main.solid.vertices)[:, 0].min() for arc in alike)
        places = ", ".join(dict.fromkeys(map(notation.length, distances)))
        remark = f"CUT TO R{notation.size(radius)}, CENTRED {places} FROM THE LEFT END OF {main.mark}"
        labels.append(replace(label, remark=remark))
    return labels


def _on_paper(arc: Edge, view: View) -> Curve:
    x, y = (arc.start if arc.sweep > 0 else arc.end) - arc.centre
    start, sweep = math.degrees(math.atan2(y, x)), math.degrees(abs(arc.sweep))
    return Curve(view.paper(arc.centre), abs(arc.radius) / view.scale, "OUTLINE", start, sweep)


def _slopes(scene: Scene) -> list[_Slope]:
    """Return each slope among the long attached parts."""
    found: list[_Slope] = []
    for part in (part for part in scene.all_parts[1:] if part in scene.projected and not part.hardware):
        direction = _slope_of(part, scene.view)
        if direction is None or not (edges := _outer_edges(part, scene.view, direction)):
            continue
        alike = next((slope for slope in found if _is_parallel_or_square(direction, slope.direction)), None)
        if alike is None:
            found.append(_Slope(direction, part.mark, edges))
        else:
            alike.edges.extend(edges)
    return found


def _is_parallel_or_square(direction: Floats, other: Floats) -> bool:
    """Tell whether a line can take its slope from the triangle of another."""
    return bool(np.abs(np.array([direction, direction[::-1] * (-1, 1)]) @ other).min() < SAME_SLOPE)


def _slope_of(part: Part, view: View) -> Floats | None:
    """Return the direction on paper of a skew member, or of a skew plate that is seen edge on."""
    normal = part.solid.plate_normal
    direction = view.project(part.solid.lengthwise if normal is None else normal)
    if abs(direction[2]) > OFF_SQUARE or np.abs(direction[:2]).min() < OFF_SQUARE:
        return None
    return direction[:2] if normal is None else direction[1::-1] * (-1, 1)


def _outer_edges(part: Part, view: View, direction: Floats) -> list[Floats]:
    """Return a part's outermost long edge on each side, on paper, if it is long enough to want a triangle."""
    edges = view.project(part.solid.surface.points)[..., :2]
    lengths = norm(edges[:, 1] - edges[:, 0])
    along = np.abs((edges[:, 1] - edges[:, 0]) @ direction) > PARALLEL * lengths
    longest = lengths[along].max(initial=0)
    if longest < max(SHORTEST_SLOPE * view.scale, SHORTEST_SLOPING_PART):
        return []
    edges = edges[along & (lengths > LONG_EDGE * longest)]
    across = edges[:, 0] @ (direction[::-1] * (-1, 1))
    starts = edges[[across.argmin(), across.argmax()]]
    # An edge is drawn again from the part's own direction, which is truer than a short edge's.
    true = [start + np.outer([0, (end - start) @ direction], direction) for start, end in starts]
    return [view.paper(edge) for edge in (true if view.window is None else _within_window(true, view))]


def _within_window(edges: list[Floats], view: View) -> list[Floats]:
    """Return what a view's window leaves of some edges, where that is long enough for a triangle."""
    kept = shapely.intersection(shapely.linestrings(np.array(edges)), shapely.box(*view.limits[:, :2].ravel()))
    return [shapely.get_coordinates(edge) for edge in kept if edge.length > SHORTEST_SLOPE * view.scale]
