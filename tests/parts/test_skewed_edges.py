"""A skewed plate has one prepared edge in all its files, and fits with the gap that its detail states."""

import math
import re
from dataclasses import replace
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import shapely

import weldbim
from tests import scenes
from tests.parts.dstv_reader import read_nc
from tests.parts.test_sheets_agree import Issued
from weldbim.draft.views.joint_section import JointSection
from weldbim.model.preparations import Preparation
from weldbim.parts.plate_names import name_fits

GROOVED = '[[override]]\nparts = ["stem", "base"]\nweld = "bevel"\n'
THICKNESS_OF = {0: 12, 10: 12, 12: 30, 25: 12, 35: 12, 45: 12}  # by lean. The thickest has a double bevel


@pytest.fixture(scope="module", params=THICKNESS_OF)
def fin(request, write_ifc, tmp_path_factory):
    """A plate 200 long, whose middle runs 150 from the base to its free edge. It is named for its whole width."""
    lean, folder = request.param, tmp_path_factory.mktemp("fin")
    thickness = THICKNESS_OF[lean]
    width = 150 + thickness / 2 * math.tan(math.radians(lean))
    stem = replace(scenes.stem(thickness, lean=lean), section=f"PL{thickness}x{width:.1f}")
    (folder / "office.toml").write_text(GROOVED)
    model = write_ifc([scenes.base(), stem])
    (weld,) = scenes.welds_of(weldbim.detail(model, folder, settings=folder / "office.toml", parts=True).data)
    return lean, folder, weld["preparation"], read_nc((folder / "nc" / "stem.nc1").read_bytes())


def end_in_nc_file(nc):
    """The corners of the prepared end, from the closed face to the open one, measured from the free edge."""
    _, width, thickness = nc.box
    bevels = [bevel for corner in nc.contours[0][2] for bevel in corner.bevels]
    cuts = [(abs(angle), thickness - level if angle > 0 else level) for angle, level in bevels]
    (upper, upper_depth), (lower, lower_depth) = [*sorted(cuts), (0, 0), (0, 0)][:2]  # the open side is cut less
    return np.array(
        [
            (width - lower_depth * math.tan(math.radians(lower)), 0),
            (width, lower_depth),
            (width, thickness - upper_depth),
            (width - upper_depth * math.tan(math.radians(upper)), thickness),
        ]
    )


def test_the_plate_of_the_nc_file_fits_with_the_stated_gap(fin):
    lean, folder, preparation, nc = fin
    along, through = end_in_nc_file(nc).T
    heights = (150 - along) * math.cos(math.radians(lean)) + (through - nc.box[2] / 2) * math.sin(math.radians(lean))
    assert heights.min() == pytest.approx(preparation["gap"], abs=0.06)
    if lean:
        assert f"ROOT GAP {preparation['gap']:g}" in Issued(folder / "sheets").words


def test_the_detail_draws_the_edge_of_the_nc_file(fin):
    _, folder, preparation, nc = fin
    end = end_in_nc_file(nc)
    sheet = ezdxf.readfile(folder / "sheets" / "A.dxf").modelspace()
    outlines = [np.array(one.get_points("xy")) for one in sheet.query('LWPOLYLINE[layer=="OUTLINE"]')]
    misses = []
    for wall, support in pairwise(outlines):
        if not 4 <= len(wall) <= 6 or len(support) != 4 or not np.ptp(wall[:, 1]):
            continue
        scale = nc.box[2] / np.ptp(wall[:, 1])
        drawn = (wall[1:-1] - (wall[:, 0].max(), wall[:, 1].min())) * scale + (nc.box[1], 0)
        gap = shapely.LineString(wall).distance(shapely.LineString(support)) * scale
        misses.append(
            max(shapely.LineString(drawn).hausdorff_distance(shapely.LineString(end)), abs(gap - preparation["gap"]))
        )
    assert min(misses) < 0.06


def test_every_file_of_the_plate_has_its_width_as_cut(fin):
    _, folder, _, nc = fin
    length, width, thickness = nc.box
    (outline,) = ezdxf.readfile(folder / "cutting" / "stem.dxf").modelspace().query('LWPOLYLINE[layer=="CUT"]')
    assert np.ptp(outline.get_points("xy"), axis=0) == pytest.approx((length, width), abs=0.01)
    assert [float(size) for size in re.findall(r"[\d.]+", nc.words[6])] == pytest.approx([thickness, width], abs=0.01)
    drawing = Issued(folder / "parts")
    assert set(re.findall(rf"PL{thickness:g}\S+", drawing.words)) == {f"PL{thickness:g}×{width:.0f}"}
    section = shapely.Polygon([(0, 0), *end_in_nc_file(nc), (0, thickness)])
    assert f"EACH {section.area * length * 7.85e-6:.1f} " in drawing.words


@pytest.mark.parametrize(("skew", "double"), [(25, False), (-12, False), (12, True), (-12, True)])
def test_the_weld_metal_fills_the_groove_that_is_drawn(skew, double):
    shape = Preparation(angle=45, root_face=3, gap=2, double=double)
    wall, support = JointSection(type="bevel", preparation=shape, thickness=20, form="tee", skew=skew).outlines()
    assert shapely.LineString(wall).distance(shapely.LineString(support)) == pytest.approx(2)
    foot, head = (np.interp(level, support[1:3, 1], support[1:3, 0]) for level in (0, 20))
    assert shape.area(20, skew, 1) == pytest.approx(shapely.Polygon([*wall[1:-1], (head, 20), (foot, 0)]).area)


@pytest.mark.parametrize(
    ("name", "fits"),
    [("PL12.7*152.4", True), ("152x12,7 PL", True), ("PL1/2X6", True), ("PL1/2\"x1'", False), ("PL13", True)]
    + [("PL1/2X11 13/16", True), ("PLATE", True), ("PL12.7x154.4", False), ("PL1/2X6-1/8", False), ("PL6X1/0", False)],
)
def test_a_name_fits_only_if_all_its_figures_do(name, fits):
    assert name_fits(name, (12.7, 152.4, 300)) == fits
