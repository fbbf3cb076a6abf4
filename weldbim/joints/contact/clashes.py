"""Parts that run through each other, as the members of a design model do."""

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, Ints, clip_spans, dot, total_length

ROOT_RADIUS = 35.0  # mm: a square corner may cut this far into a rolled section's root, and still be meant to fit
SHORTEST_EDGE = 65.0  # mm: shorter edges only cross a wall's thickness
NEARLY_LONGEST = 0.9  # of a small part's longest edge: edges this long count, however short that is
PAST_THE_GAP = 0.37  # mm deeper than a loose fit. Odd, so that no ray lies in a real face
SHARPEST_EDGE = 0.3  # 1 + the cosine between two faces' normals: at an edge sharper than 46° the ray goes no further in
END_SLACK = 0.5  # mm: an edge's end may be buried this much more than the depth that is allowed
UNDER_FACE = 0.5  # mm inside one face of an edge, from where the other part's face is looked for
FLUSH = 1.0  # mm: an edge this near the other part's bounding box may lie in its face, with steel overlapping behind


def run_through(first: Solid, second: Solid, gap: float) -> bool:
    """Tell whether either part has an edge deeper inside the other than a loose fit or a root radius explains."""
    pairs = (first, second), (second, first)
    return any(_has_buried_edge(part, other, gap) or _shares_thin_wall(part, other, gap) for part, other in pairs)


def _has_buried_edge(part: Solid, other: Solid, gap: float) -> bool:
    """Cast a ray along each long edge, just inside the part, and tell whether any runs through the other's steel."""
    surface = part.surface
    depth = gap + PAST_THE_GAP + other.surface.sag.max() + surface.sag.max()
    edges = _long_edges_near(part, other)
    if not len(edges):
        return False
    left, right = surface.normals[surface.left[edges]], surface.normals[surface.right[edges]]
    starts, along = surface.points[edges, 0], surface.directions[edges]
    inward = -(left + right) / np.maximum(1 + dot(left, right), SHARPEST_EDGE)[:, None]
    origins = starts + depth * inward
    for index, spans in enumerate(other.spans(origins, along)):
        length = float(surface.lengths[edges[index]])
        for start, end in clip_spans(spans, 0, length):
            # An end cut on the skew leaves the ray sticking out past the part itself.
            own = part.spans(origins[index][None], along[index][None])[0]
            buried = total_length(clip_spans(own, start, end))
            if buried <= depth + END_SLACK:
                continue
            if buried > ROOT_RADIUS:
                return True
            # In a root radius, the edge lies on the other part's face and is buried only at its end.
            middle = starts[index] + along[index] * length / 2
            if not _lies_on_face(middle, np.array([left[index], right[index]]), other, depth):
                return True
    return False


def _shares_thin_wall(part: Solid, other: Solid, gap: float) -> bool:
    """Tell whether a wall that is too thin to bury an edge in runs on inside a wall of the other, in line with it."""
    surface, wall = part.surface, part.thickness
    if wall > 2 * (gap + PAST_THE_GAP + other.surface.sag.max() + surface.sag.max()):
        return False
    edges = _long_edges_near(part, other)
    left, right = surface.normals[surface.left[edges]], surface.normals[surface.right[edges]]
    inward = -(left + right) / np.maximum(1 + dot(left, right), SHARPEST_EDGE)[:, None]
    origins, along = surface.points[edges, 0] + wall / 2 * inward, surface.directions[edges]
    for index, spans in enumerate(other.spans(origins, along) if len(edges) else ()):
        for start, end in clip_spans(spans, 0, float(surface.lengths[edges[index]])):
            middle = origins[index] + along[index] * (start + end) / 2
            long = end - start > gap + PAST_THE_GAP + END_SLACK
            if long and any(_mid_wall_of_both(middle, way, (part, other)) for way in (left[index], right[index])):
                return True
    return False


def _mid_wall_of_both(point: Floats, across: Floats, solids: tuple[Solid, Solid]) -> bool:
    """Tell whether both solids have a wall round a point, neither reaching further from it than the first is thick."""
    reach = solids[0].thickness
    lines = (solid.spans(point[None], across[None])[0] for solid in solids)
    return all(any(-reach < low < 0 < high < reach for low, high in spans) for spans in lines)


def _long_edges_near(part: Solid, other: Solid) -> Ints:
    """Return the part's long outside edges that reach the other's bounding box, each once."""
    surface = part.surface
    low, high = surface.edge_bounds.swapaxes(0, 1)
    near = ((low < other.bounds[1] + FLUSH) & (high > other.bounds[0] - FLUSH)).all(axis=1)
    long = surface.lengths > min(SHORTEST_EDGE, NEARLY_LONGEST * surface.lengths.max())
    return np.flatnonzero(surface.convex & near & long & (surface.left < surface.right))


def _lies_on_face(point: Floats, normals: Floats, other: Solid, within: float) -> bool:
    """Tell whether the other part starts within a distance of either of the two faces at a point on an edge."""
    rays = other.spans(point - UNDER_FACE * normals[::-1], normals)
    return any(abs(low) < within for spans in rays for low, _ in spans)
