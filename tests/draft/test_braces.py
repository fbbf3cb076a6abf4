"""Braces and diagonals of square tube: their welds, and the figures that place their ends."""

import itertools
import math

import numpy as np
import pytest
import shapely
from ifc_writer import Model, Piece, box_section

from tests.draft.test_stretches import detailed, figures, words
from tests.geometry.shapes import box
from tests.parts.marking_out import read_cells
from tests.scenes import X, Y, Z, base, welds_of
from weldbim.draft.sheet import compose
from weldbim.joints.contact.stretches import Stretch
from weldbim.joints.contact.tracing import trace_runs

MEMBER = {"assembly": "K1", "ifc_class": "IfcMember"}


def member(mark, size, start, end, cuts=(), radius=0):
    """A square tube in the plane of x and z. If it has `cuts`, it runs on past both ends until they trim it."""
    start, end = np.array(start, dtype=float), np.array(end, dtype=float)
    length, over = np.linalg.norm(end - start), 200 * bool(cuts)
    axis = (end - start) / length
    return Piece(
        mark,
        box_section(size, size, 4, radius),
        length + 2 * over,
        start - over * axis,
        axis,
        Y,
        cuts=list(cuts),
        **MEMBER,
    )


def knee():
    """A brace of 60 that rises 3 in 4, from 2000 along a post to 600 out along an arm."""
    return [
        member("post", 120, (0, 0, -60), (3000, 0, -60)),
        member("arm", 100, (2850, 0, 0), (2850, 0, 1200)),
        member("knee", 60, (2000, 0, 0), (2800, 0, 600), [((0, 0, 0), -Z), ((2800, 0, 0), X)], radius=8),
    ]


@pytest.fixture(scope="module")
def knee_job(tmp_path_factory):
    folder = tmp_path_factory.mktemp("knee")
    return folder, *detailed(Model(knee()), folder, parts=True)


def test_a_knee_brace_has_a_figure_to_each_toe(knee_job):
    sheet = knee_job[2][1]
    assert 2000 - 30 / 0.6 in figures(sheet, 0)
    assert figures(sheet, 90) & {637, 638, 757, 758}  # 600 + 30 / 0.8, from either face of the post


def test_a_root_gap_that_is_not_in_the_dimensions_is_said_to_be_extra(knee_job):
    notes = " ".join(read_cells(knee_job[0] / "out")["knee"].words)
    assert "ROOT GAPS ARE STILL TO COME OFF EDGES 1, 2." in notes
    assert "NOT IN THE DIMENSIONS: CUT TO THEM, THEN TAKE 2 MORE OFF THIS EDGE" in notes
    assert "ALREADY TAKEN OFF" not in notes


def test_a_brace_to_a_sloping_member_has_a_figure_along_it(tmp_path):
    slope, under = np.array([0.8, 0, 0.6]), np.array([0.6, 0, -0.8])
    rafter = member("rafter", 100, (200, 0, 0), (2600, 0, 1800), [((0, 0, 0), -Z), ((2600, 0, 1800), slope)])
    top = (200, 0, 0) + 2000 * slope + 50 * under
    strut = member("strut", 60, (top[0] + 0.75 * top[2] + 400, 0, 0), top, [((0, 0, 0), -Z), (top, -under)])
    axis = np.array(strut.axis)
    toe = 2000 - 30 / abs(axis @ under) * np.sign(-axis @ slope)
    _, sheets = detailed(Model([member("tie", 150, (0, 0, -75), (4000, 0, -75)), rafter, strut]), tmp_path)
    assert round(3000 - toe) in {round(printed) for one in sheets.values() for printed, _ in one.dimensions()}


def test_a_deep_truss_on_small_paper_is_not_sliced_and_its_diagonals_are_placed(tmp_path, monkeypatch):
    monkeypatch.setattr(compose, "MOST_JOINTS_WHOLE", 0)
    pieces = [member("low", 200, (0, 0, -100), (12000, 0, -100)), member("top", 180, (0, 0, 2090), (12000, 0, 2090))]
    cuts = [((0, 0, 0), -Z), ((0, 0, 2000), Z)]
    pieces += [member("d1", 80, (x, 0, 0), (x + 1500, 0, 2000), cuts) for x in (500, 3500, 6500, 9500)]
    _, sheets = detailed(Model(pieces), tmp_path)
    elevations = [one for one in sheets.values() if "ELEVATION" in words(one)]
    assert len(elevations) <= 3  # 12 m is 240 mm at 1:50
    assert not any("ABOVE THE DATUM" in text for one in elevations for text in words(one))
    toes = {toe for x in (500, 3500, 6500, 9500) for toe in (x - 50, x + 1550)}  # 40 / 0.8 from the axis
    assert toes <= {figure for one in elevations for figure in figures(one, 0)}


def test_a_small_tube_has_no_backing_strip_inside_it(found):
    def roots(size):
        tube = member("d1", size, (0, 0, 0), (800, 0, 560), [((0, 0, 0), -Z)])
        tube.assembly = "A"
        return {weld["preparation"]["root"] for weld in welds_of(found([base(800), tube])) if weld.get("preparation")}

    assert roots(80) == {"open"}
    assert "backed" in roots(150)


def test_the_fine_facets_of_a_corner_do_not_break_a_weld():
    outline = shapely.get_coordinates(shapely.box(-32, -32, 32, 32).buffer(8, quad_segs=64).exterior)
    outline = outline if shapely.LinearRing(outline).is_ccw else outline[::-1]
    points = np.column_stack([outline, np.zeros(len(outline))])
    common = {"normal": Z, "angle": 90.0, "gap": 0.0, "radius": 0.0, "on_curve": False, "rim": False, "misfit": 0.0}
    stretches = [Stretch(start=start, end=end, **common) for start, end in itertools.pairwise(points)]
    (chain,) = trace_runs(stretches, box((-30, -30, 0), (30, 30, 500)), box((-200, -200, -20), (200, 200, 0)), [])
    assert chain.loop
    assert sum(run.length for run in chain.runs) == pytest.approx(4 * 64 + 16 * math.pi, abs=0.1)
