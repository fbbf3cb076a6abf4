"""An assembly's own axes, which follow its main part wherever it stands in the model."""

from collections.abc import Sequence

import numpy as np

from weldbim.geometry.camber import measure_camber
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, X, Y, Z, cross, norm, plane_axes, square_to, total_length, unit

SAME_WAY = 0.99999  # cosine of 0.26°: directions this close are one
A_DIAGONAL = 0.999  # cosine of 2.6°: the most that a facet's diagonal is taken to lean from the part's axis
NO_LEAN = 1e-6  # radians: a hundredth of a mm in ten metres
MOST_DIRECTIONS = 200  # only this many of the weightiest are tried, which bounds the work on a fine mesh
SQUARE = 0.01  # sine of 0.6°: a face whose normal leans no more than this along the part is one of its sides
LEAST_FLAT = 0.2  # of a part's area: with less in flat faces, it is round
OFF_AXIS = 1.0  # mm: a part whose centroid is no further off a round part's axis gives no direction
OFF_CENTROID = 0.011  # mm, so that no ray runs along an edge of the mesh
THIN_ONE_WAY = 3.0  # an I or a tee has this many times as much steel through its centroid one way as the other
UPRIGHT_BONUS = 0.5  # mm added to the more upright side, to settle the tie in a square section

# The axes point to the same side as these, which are askew so that no usual direction is square to them.
FORWARD = Z + 1.7 * X + 1.3 * Y
UPWARD = Z + 0.02 * X + 0.01 * Y


def own_axes(solids: Sequence[Solid]) -> Floats:
    """Return x along the main part, y through its web or its thickness, and z as near up as that allows.

    The main part is the first of the solids. One that is cambered lies on its chord.
    """
    main = solids[0]
    camber = measure_camber(main)
    along = camber.along if camber else _along(main)
    across = _across(solids, along)
    up = _deeper_way(main, np.array([across, cross(along, across)]))
    along = along if along @ FORWARD > 0 else -along
    up = up if up @ UPWARD > 0 else -up
    return np.array([along, cross(up, along), up])


def _along(main: Solid) -> Floats:
    """Return the direction of most of a part's length.

    A root radius that ends at a cope, or a tube with a slot, is meshed with long diagonals, which lean a little.
    So a sharp edge is preferred, and failing that, the way along which the least steel is seen.
    """
    surface = main.surface
    rough = _commonest(surface.directions, surface.lengths**2)
    sharp = (np.abs(surface.directions @ rough) > SAME_WAY) & ~surface.soft
    if surface.lengths[sharp].sum() > np.ptp(main.vertices @ rough):
        return _commonest(surface.directions[sharp], surface.lengths[sharp] ** 2)
    return main.lengthwise if abs(main.lengthwise @ rough) > A_DIAGONAL else rough


def _across(solids: Sequence[Solid], along: Floats) -> Floats:
    """Return a direction square to the main part: from its flat sides, else any part's, else where the parts lie."""
    main = solids[0]
    for tried in ([main], solids):
        flats = [_flat_faces(solid) for solid in tried]
        normals, areas = np.vstack([normal for normal, _ in flats]), np.concatenate([area for _, area in flats])
        square = np.abs(normals @ along) < SQUARE
        if square.any():
            return unit(square_to(_commonest(normals[square], areas[square]), along))
    offsets = square_to(np.array([solid.centroid - main.centroid for solid in solids]), along)
    furthest = offsets[np.argmax(norm(offsets))]
    return cross(along, unit(furthest)) if norm(furthest) > OFF_AXIS else plane_axes(along)[0]


def _deeper_way(main: Solid, ways: Floats) -> Floats:
    """Choose between two directions across a section: along the web of an I or a tee, else along its broader side."""
    rays = main.spans(np.tile(main.centroid, (2, 1)) + OFF_CENTROID, ways)
    steel = [total_length(spans) for spans in rays]
    if min(steel) > 0 and max(steel) > THIN_ONE_WAY * min(steel):
        return ways[int(np.argmax(steel))]
    widths = np.ptp((main.vertices - main.middle) @ ways.T, axis=0)
    return ways[int(np.argmax(widths + UPRIGHT_BONUS * np.abs(ways @ Z)))]


def _flat_faces(solid: Solid) -> tuple[Floats, Floats]:
    """Return the normals and areas of its flat faces. A tube has none, though facets of a cut one may pass for them."""
    surface = solid.surface
    flat = ~surface.curved & (surface.areas[~surface.curved].sum() > LEAST_FLAT * solid.area)
    return surface.normals[flat], surface.areas[flat]


def _commonest(directions: Floats, weights: Floats) -> Floats:
    """Return the direction, either way round, with the most weight. Of those nearly alike, it is the middle one."""
    heaviest = directions[np.argsort(-weights, kind="stable")[:MOST_DIRECTIONS]]
    totals = (np.abs(heaviest @ directions.T) > SAME_WAY) @ weights
    rough = heaviest[np.argmax(totals)]
    tried, alike = heaviest[np.abs(heaviest @ rough) > SAME_WAY], np.abs(directions @ rough) > SAME_WAY
    leans = norm(cross(tried[:, None], directions[alike])) @ weights[alike] / weights[alike].sum()
    return tried[np.argmax(leans <= leans.min() + NO_LEAN)]
