import math

import numpy as np
import pytest
import shapely
from pytest import approx

from tests.geometry.shapes import ANGLE, TUBE, TURNED, anywhere, box, together
from weldbim.geometry.extrude import prism
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import WORLD, floats, unit


def spans_of(solid, origin, direction, frame=WORLD):
    """Return the ends of the spans along one line, which is given in the frame's coordinates."""
    [spans] = solid.spans(frame.to_world(floats([origin])), unit(floats([direction])) @ frame.axes)
    return [end for span in spans for end in span]


@anywhere
def test_the_measurements_of_a_plate(frame):
    plate = box((0, 0, 0), (300, 200, 10), frame)
    assert plate.volume == approx(600_000)
    assert plate.area == approx(2 * (60_000 + 3000 + 2000))
    assert frame.to_local(plate.centroid) == approx([150, 100, 5])
    assert plate.thickness == approx(10)
    assert abs(plate.plate_normal @ frame.axes[2]) == approx(1)
    assert abs(plate.lengthwise @ frame.axes[0]) == approx(1)
    assert plate.signature == (12, 600_000, 130_000)


@anywhere
def test_the_measurements_of_an_angle(frame):
    angle = prism(ANGLE, 0, 400, frame)
    assert angle.volume == approx(1500 * 400)
    assert angle.area == approx(2 * 1500 + 320 * 400)
    # The long leg has 1000 mm² at (50, 5), and the rest has 500 mm² at (5, 35).
    assert frame.to_local(angle.centroid) == approx([35, 15, 200])
    assert angle.thickness == approx(10)
    assert angle.plate_normal is None
    assert abs(angle.lengthwise @ frame.axes[2]) == approx(1)


def test_the_measurements_of_a_tetrahedron():
    corners = floats([[0, 0, 0], [6, 0, 0], [0, 6, 0], [0, 0, 6]])
    solid = Solid(corners, np.array([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]))
    assert (solid.volume, solid.area) == approx((36, 3 * 18 + 18 * math.sqrt(3)))
    assert solid.centroid == approx([1.5, 1.5, 1.5])


def test_the_thickness_of_a_tube_is_its_wall():
    assert prism(TUBE, 0, 400, TURNED).thickness == approx(5)


def test_a_solid_seen_from_its_own_frame_is_square_to_the_axes():
    seen = box((1, 2, 3), (30, 20, 10), TURNED).seen_from(TURNED)
    assert seen.bounds == approx(floats([[1, 2, 3], [30, 20, 10]]))


@pytest.mark.parametrize(("margin", "near"), [(1.9, False), (2, True)])
def test_nearness_of_a_box_2_mm_away(margin, near):
    assert box((0, 0, 0), (10, 10, 10)).near(floats([[3, 12, 3], [5, 20, 5]]), margin) is near


@anywhere
@pytest.mark.parametrize(
    ("origin", "direction", "ends"),
    [
        ((-10, 20, 70), (1, 0, 0), [10, 15, 105, 110]),
        ((50, 20, 70), (0, 1, 0), [-20, -15, 35, 40]),
        ((2, 20, 70), (0, 0, -1), [-330, 70]),
        ((0, 20, 70), (3, 0, 4), [0, 25 / 3, 475 / 3, 500 / 3]),
        ((50, 20, 70), (0, 0, 1), []),
        ((-10, 70, 70), (1, 0, 0), []),
    ],
    ids=["through both walls", "from inside", "along a wall", "on the skew", "down the bore", "outside"],
)
def test_lines_through_a_tube(frame, origin, direction, ends):
    assert spans_of(prism(TUBE, 0, 400, frame), origin, direction, frame) == approx(ends, abs=1e-4)


@pytest.mark.parametrize(
    ("origin", "direction", "ends"),
    [
        ((5, 5, -1), (0, 0, 1), [1, 11]),
        ((0, 0, 0), (1, 1, 1), [0, 10 * math.sqrt(3)]),
        ((-5, 5, 5), (1, -1, 0), []),
    ],
    ids=["through the diagonals of two faces", "from corner to corner", "grazing an edge"],
)
def test_a_line_that_meets_several_triangles_at_once(origin, direction, ends):
    assert spans_of(box((0, 0, 0), (10, 10, 10)), origin, direction) == approx(ends, abs=1e-9)


@pytest.mark.parametrize(
    ("start", "ends"),
    [(6, [0, 20]), (10, [0, 20]), (10.005, [0, 20]), (11, [0, 10, 11, 20])],
    ids=["overlapping", "touching", "parted by rounding", "apart"],
)
def test_a_line_through_two_shells(start, ends):
    solid = together(box((0, 0, 0), (10, 10, 10)), box((start, 0, 0), (20, 10, 10)))
    assert spans_of(solid, (0, 3, 4), (1, 0, 0)) == approx(ends, abs=1e-9)


@anywhere
def test_how_far_rays_go_before_they_meet_a_tube(frame):
    # From outside, from the bore, from within a wall, and heading away.
    origins = frame.to_world(floats([[-10, 20, 70], [50, 20, 70], [2, 20, 70], [110, 20, 70]]))
    clear = prism(TUBE, 0, 400, frame).clear_for(origins, np.tile(frame.axes[0], (4, 1)))
    assert clear == approx([10, 45, 0, math.inf])


def test_a_cambered_flat_keeps_its_thickness():
    """Each facet of its broad face is smaller than its edge."""
    along = np.linspace(-6000, 6000, 7)
    line = np.column_stack([along, 15 * (1 - (along / 6000) ** 2)])
    flat = prism(shapely.Polygon([*line, *(line[::-1] + (0, 10))]), 0, 30, WORLD)
    assert (flat.thickness, flat.plate_normal) == (approx(10, abs=0.01), None)
