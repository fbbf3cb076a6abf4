"""Which boxes the ink of a drawing strikes, against shapely's answer."""

import numpy as np
import shapely

from weldbim.draft.annotation.ink import Ink
from weldbim.draft.paper.shapes import Hatch, Line, Text, line


def test_boxes_are_struck_as_shapely_finds():
    random = np.random.default_rng(1)
    paths = [start + random.uniform(-15, 15, (3, 2)) for start in random.uniform(0, 200, (30, 2))]
    triangle, words = np.array([(20.0, 20), (90, 20), (20, 90)]), Text("ON THE SKEW", np.array([120.0, 60]), turn=40)
    shapes = [*(Line(path, "OUTLINE", closed=True) for path in paths), Hatch((triangle,), 45, 1), words]
    corners = random.uniform(0, 200, (2000, 2))
    boxes = np.hstack([corners, corners + random.uniform(1, 9, (2000, 2))])
    drawn = [*map(shapely.LinearRing, paths), shapely.Polygon(triangle), shapely.Polygon(words.points)]
    expected = shapely.intersects(shapely.box(*boxes.T)[:, None], drawn).any(axis=1)
    assert 200 < expected.sum() < 1800
    assert (Ink.of(shapes).strikes(boxes) == expected).all()


def test_a_box_that_only_touches_a_line_is_struck():
    boxes = np.array([(2.0, 0, 4, 3), (2, 0.001, 4, 3)])
    assert Ink.of([line("OUTLINE", (0, 0), (10, 0))]).strikes(boxes).tolist() == [True, False]


def test_no_ink_strikes_nothing():
    assert Ink.of([]).strikes(np.array([(0.0, 0, 1, 1)])).tolist() == [False]
