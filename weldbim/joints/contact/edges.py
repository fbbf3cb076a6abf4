"""The outline of a contact, edge by edge: the stretches of one part's edges that lie on another's faces."""

from collections.abc import Iterator

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Bools, Floats, Span, clip_spans, cosine, distance_to_path, dot, subtract_spans
from weldbim.joints.contact.stretches import SLACK, THICKEST_END, EdgeOverFace, Stretch, face_outline

OPPOSED = cosine(50)  # a square-cut end may meet its support this far out of true
ALONG_FLAT = np.sin(np.radians(9))  # how far an edge may tilt off a face: a tapered flange slopes 8°
ALONG_CURVE = np.sin(np.radians(25))  # and off a facet, which only approximates its curve
EQUALLY_OPPOSED = 1e-4  # of a cosine: the two faces at an edge then tie, and the narrower is the one that lies down
EQUAL_AREA = 1.001  # faces whose areas are within this ratio differ only by rounding
UNDER = 0.93  # mm: an edge is on a face if the face lies this far under the part. Odd, so as to meet no real edge
SHORTEST_STRETCH = 0.05  # mm: anything shorter is left by rounding, where two faces of the support meet
LEVEL = 0.02  # mm: gaps that differ by less are the same
PARALLEL = 0.999  # cosine of 2.6°: stretches this nearly parallel run along one groove


def find_stretches(
    part: Solid, support: Solid, gap: float, *, corner_to_corner: bool = False, beyond: float = -np.inf
) -> list[Stretch]:
    """Return the stretches of the part's edges that lie on the support's faces, or within `gap` of them.

    With `corner_to_corner`, the support's face is looked for beside each edge, and not under it.
    With `beyond`, only edges that somewhere stand further off than that are wanted.
    """
    own, other = part.surface, support.surface
    tolerance = gap + SLACK
    taken: dict[int, list[Span]] = {}
    stretches: list[tuple[int, Stretch]] = []
    for pairing in _edges_over_faces(part, support, tolerance + other.sag.max(), beyond):
        edge, face = pairing.edge, pairing.face
        within = pairing.span_within(tolerance + other.sag[face])
        if within is None or (own.soft[edge] and (other.hollow[face] or corner_to_corner)):
            continue
        inset = -tolerance - UNDER if corner_to_corner else min(UNDER + pairing.misfit, own.widths[edge] / 2)
        spans = clip_spans(pairing.spans_on(face_outline(other, face), inset), *within)
        for low, high in subtract_spans(spans, taken.get(edge, ())):
            if high - low > SHORTEST_STRETCH and (stretch := pairing.stretch((low, high))):
                taken.setdefault(edge, []).append((low, high))
                stretches.append((face, stretch))
    return _lowest_of_rounded(stretches)


def _edges_over_faces(part: Solid, support: Solid, gap: float, beyond: float) -> Iterator[EdgeOverFace]:
    """Yield each edge with each face that it could lie on, the closest first.

    The arrays have a row for each edge near the support, and a column for each face near the part.
    """
    own, other = part.surface, support.surface
    edge_bounds = own.edge_bounds
    edges = np.flatnonzero(own.convex & _boxes_near(edge_bounds, support.bounds, THICKEST_END))
    faces = np.flatnonzero(_boxes_near(other.face_bounds, part.bounds, gap))
    normals = other.normals[faces]
    heights = (own.points[edges] - part.middle) @ normals.T - dot(other.face_points[faces] - part.middle, normals)

    # Each edge is listed for both its faces. It counts for the one that lies flatter on the support.
    facing = -own.normals[own.left[edges]] @ normals.T
    rival = -own.normals[own.right[edges]] @ normals.T
    narrower = (own.areas[own.left[edges]] <= EQUAL_AREA * own.areas[own.right[edges]])[:, None]
    flatter = (facing > rival + EQUALLY_OPPOSED) | ((facing > rival - EQUALLY_OPPOSED) & narrower)
    level = np.abs(own.directions[edges] @ normals.T) < np.where(other.curved[faces], ALONG_CURVE, ALONG_FLAT)
    close = (heights.min(axis=1) < THICKEST_END) & (heights.max(axis=1) > max(-gap, beyond))
    rows, columns = np.nonzero((facing > OPPOSED) & flatter & level & close)

    reach = np.maximum(np.abs(heights[rows, :, columns]).min(axis=1), gap) + UNDER
    beside = _boxes_near(edge_bounds[edges[rows]], other.face_bounds[faces[columns]].transpose(1, 0, 2), reach[:, None])
    rows, columns = rows[beside], columns[beside]
    closest_first = np.argsort(np.abs(heights[rows, :, columns]).mean(axis=1).round(3), kind="stable")
    for row, column in zip(rows[closest_first].tolist(), columns[closest_first].tolist(), strict=True):
        yield EdgeOverFace(
            part=own, edge=int(edges[row]), support=other, face=int(faces[column]), heights=heights[row, :, column]
        )


def _boxes_near(boxes: Floats, bounds: Floats, margin: float | Floats) -> Bools:
    return ((boxes[:, 0] <= bounds[1] + margin) & (boxes[:, 1] >= bounds[0] - margin)).all(axis=1)


def _lowest_of_rounded(stretches: list[tuple[int, Stretch]]) -> list[Stretch]:
    """Keep only the facet of a rounded face that touches, though several lie within the gap tolerance.

    Each stretch comes with the number of the support's face that it lies on.
    """
    lowest: dict[int, float] = {}
    for face, stretch in stretches:
        lowest[face] = min(lowest.get(face, np.inf), stretch.gap)
    kept = [stretch for face, stretch in stretches if not stretch.radius or stretch.gap < lowest[face] + LEVEL]
    rounded = [stretch for stretch in kept if stretch.radius]
    return [stretch for stretch in kept if not _is_up_a_flare(stretch, rounded)]


def _is_up_a_flare(stretch: Stretch, rounded: list[Stretch]) -> bool:
    """Tell whether a stretch lies between two rounded faces, further up the groove whose root is another."""
    if not (stretch.radius and stretch.on_curve):
        return False
    middle = (stretch.start + stretch.end)[None] / 2
    for lower in rounded:
        if lower.gap + LEVEL > stretch.gap or lower.tangent @ stretch.tangent < PARALLEL:
            continue
        if distance_to_path(middle, np.array([lower.start, lower.end]))[0] < stretch.radius:
            return True
    return False
