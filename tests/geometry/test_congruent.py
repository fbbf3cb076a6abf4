"""Telling which meshes are one shape in several places."""

import numpy as np
import shapely
from pytest import approx

from weldbim.geometry.congruent import like_solids
from weldbim.geometry.extrude import prism
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import WORLD

WEDGE = prism(shapely.Polygon([(0, 0), (90, 0), (20, 50)]), 0, 10, WORLD)
TURN = np.array([[2, 2, -1], [-1, 2, 2], [2, -1, 2]]) / 3


def with_corners(vertices):
    return Solid(vertices, WEDGE.triangles)


def test_a_moved_or_turned_solid_is_like_the_first_and_its_frame_carries_the_points_there():
    others = [WEDGE.vertices + np.array([5, 6, 7]), WEDGE.vertices @ TURN + np.array([4e8, -3e8, 100])]
    likes = list(like_solids([WEDGE, *map(with_corners, others)]))
    assert [like.first for like in likes] == [0, 0, 0]
    for like, vertices in zip(likes[1:], others, strict=True):
        assert like.moved.to_world(WEDGE.vertices) == approx(vertices, abs=1e-5)


def test_a_mirror_image_and_a_solid_that_differs_by_a_hair_are_other_shapes():
    mirrored, thicker = WEDGE.vertices * (1, -1, 1), WEDGE.vertices * (1, 1, 1.0001)
    solids = [WEDGE, *map(with_corners, (mirrored, thicker, mirrored @ TURN))]
    assert [like.first for like in like_solids(solids)] == [0, 1, 2, 1]
