"""Grooves at the true angle of their joint. Areas are worked by hand, and steel is 7850 kg/m³."""

import csv
from math import cos, radians, tan

import ezdxf
import numpy as np
import pytest
from ifc_writer import Piece, box_section, i_section

import weldbim
from tests import scenes
from tests.red_pen import review
from tests.scenes import X, Y, Z, base, slanted, stem, welds_of

GROOVE = '[[override]]\nparts = ["stem", "base"]\nweld = "butt"\n'


@pytest.fixture
def detailed(write_ifc, tmp_path):
    """The groove welds of some pieces, each with its `area` from the schedule, and all the words on the sheet."""

    def run(pieces, settings="", code=None):
        office, folder = tmp_path / "office.toml", tmp_path / "out"
        office.write_text(f"#\n{settings}")
        data = weldbim.detail(write_ifc(pieces), folder, settings=office, code=code).data
        assert review(folder, data) == []
        with (folder / "schedule.csv").open(encoding="utf-8-sig") as stream:
            kilograms = {row["mark"]: float(row["weld metal [kg]"]) for row in csv.DictReader(stream)}
        grooves = [weld for weld in welds_of(data) if weld["preparation"]]
        (sheet,) = folder.glob("sheets/*.dxf")
        words = " ".join(text.dxf.text for text in ezdxf.readfile(sheet).query("TEXT")).replace("%%d", "°")
        return [weld | {"area": kilograms[weld["mark"]] / 7.85e-6 / weld["length"]} for weld in grooves], words

    return run


def shape(weld):
    return tuple(weld["preparation"][key] for key in ("angle", "root_face", "gap", "double", "root"))


def tan_of(degrees):
    return tan(radians(degrees))


def leaning_box(lean, wall=8):
    section = box_section(100, 100, wall, 0)
    return [base(900), Piece("box", section, 900, -300 * slanted(lean), slanted(lean), Y, cuts=[((0, 0, 0), -Z)])]


def test_the_natural_opening_counts_towards_the_included_angle(detailed):
    (weld,), words = detailed(scenes.tee(thickness=12, lean=35))
    assert (shape(weld), weld["skew_range"]) == ((45, 2, 2, False, "sealed"), [35, 35])
    assert "THE PARTS MEET AT 125° CUT stem 10° FROM SQUARE" in words
    assert "DRAWN SQUARE" not in words
    groove, gap = 10**2 / 2 * (tan_of(10) + tan_of(35)), 2 * 12 / cos(radians(35))
    behind_root_face = 2 * tan_of(35) * (10 + 2 / 2)
    assert weld["area"] == pytest.approx(groove + gap + behind_root_face, abs=0.5)


@pytest.mark.parametrize("square_cut", [False, True])
def test_an_opening_wider_than_the_groove_needs_no_bevel_and_its_root_cannot_be_gouged(detailed, square_cut):
    (weld,), words = detailed(scenes.tee(thickness=12, lean=55, square_cut=square_cut))
    assert shape(weld) == (55, 0, 6, False, "backed")
    assert "CUT stem SQUARE: NO BEVEL" in words
    assert weld["area"] == pytest.approx(12**2 / 2 * tan_of(55) + 6 * 12 / cos(radians(55)), abs=0.5)


def test_a_double_bevel_is_cut_less_on_its_open_side_and_more_on_the_other(detailed):
    (weld,), words = detailed(scenes.tee(thickness=30, lean=12), GROOVE)
    assert "CUT stem 33° FROM SQUARE ABOVE AND 57° BELOW" in words
    grooves, gap = 14**2 / 2 * (tan_of(33) + tan_of(57)), 2 * 30 / cos(radians(12))
    behind_root_face = 2 * tan_of(12) * (14 + 2 / 2)
    assert weld["area"] == pytest.approx(grooves + gap + behind_root_face, abs=0.5)


@pytest.mark.parametrize("thickness", [30, 50])
def test_a_thick_wall_that_leans_far_is_bevelled_only_from_its_open_side(checked, thickness):
    (weld,) = welds_of(checked([base(), stem(thickness, lean=25)], settings=GROOVE))
    assert (weld["type"], shape(weld), weld["angle"]) == ("bevel", (45, 2, 2, False, "sealed"), 115)


@pytest.mark.parametrize(
    ("thickness", "asked", "angle", "gap"),
    [(12, "", 45, 6), (30, "", 30, 10), (12, ", angle = 30", 30, 10), (12, ", gap = 8", 45, 8)],
)
def test_a_backed_bevel_has_the_gap_of_aws_tc_u4a(checked, thickness, asked, angle, gap):
    settings = f'{GROOVE}groove = {{ root = "backed"{asked} }}'
    (weld,) = welds_of(checked(scenes.tee(thickness=thickness), settings=settings))
    assert shape(weld) == (angle, 0, gap, False, "backed")


@pytest.mark.parametrize(("wall", "kind", "angle", "gap"), [(3, "square", 0, 3), (8, "v", 45, 6), (28, "v", 30, 10)])
def test_a_backed_butt_has_the_gap_of_aws_b_l1a_or_b_u2a(found, wall, kind, angle, gap):
    section = box_section(200, 200, wall, 0)
    (weld,) = welds_of(found([Piece("a", section, 500), Piece("b", section, 400, (0, 0, 500))]))
    assert (weld["type"], shape(weld)) == (kind, (angle, 0, gap, False, "backed"))


@pytest.mark.parametrize(("lean", "depth"), [(45, 8 + 3), (55, 8 + 10)])
def test_a_heel_too_sharp_to_bevel_is_filled_and_loses_its_root(detailed, lean, depth):
    grooves, words = detailed(leaning_box(lean), code="en1993")
    (heel,) = (weld for weld in grooves if weld["angle"] < 90)
    assert (shape(heel), heel["preparation"]["depth"], heel["throat"]) == ((90 - lean, 0, 0, False, "open"), depth, 8)
    assert f"NO BEVEL FILL TO {depth} FROM THE ROOT" in words
    assert heel["area"] == pytest.approx(depth**2 * tan_of((90 - lean) / 2), abs=1)


def test_a_heel_at_65_degrees_takes_the_narrow_groove(checked):
    settings = GROOVE.replace("stem", "box")
    (heel,) = (weld for weld in welds_of(checked(leaning_box(25), settings=settings)) if weld["angle"] == 65)
    assert shape(heel) == (30, 0, 10, False, "backed")


def test_a_saddle_is_drawn_at_its_widest_and_at_its_heel(detailed):
    _, words = detailed(scenes.saddle((45,)))
    assert "WHERE THE ANGLE IS WIDEST" in words  # which is not at the very toe of a round tube
    assert "AT THE HEEL" in words
    assert "FILL TO 9 FROM THE ROOT" in words  # a 6 wall, and 3 lost in a corner of 45°


def test_the_outside_of_a_mitre_opens_by_itself(detailed):
    def limb(way):
        axis = slanted(way * 60)
        return Piece(f"limb{way}", i_section(300, 150, 7, 11), 1500, -300 * axis, axis, Y, cuts=[((0, 0, 0), -way * X)])

    grooves, words = detailed([limb(1), limb(-1)])
    (outer,) = (weld for weld in grooves if weld["skew_range"] == [30, 30])
    assert "CUT BOTH PARTS SQUARE: NO BEVEL" in words
    assert outer["area"] == pytest.approx(11**2 * tan_of(30) + 2 * 11 / cos(radians(30)), abs=0.6)


def test_the_detail_draws_the_support_at_its_true_angle(write_ifc, tmp_path):
    weldbim.detail(write_ifc(scenes.tee(thickness=12, lean=35)), tmp_path)
    (sheet,) = tmp_path.glob("sheets/*.dxf")
    outlines = [np.array(line.get_points("xy")) for line in ezdxf.readfile(sheet).query('LWPOLYLINE[layer=="OUTLINE"]')]
    sides = np.vstack([np.diff(outline, axis=0) for outline in outlines])
    from_upright = set(np.degrees(np.arctan2(sides[:, 0], sides[:, 1])).round(1))
    assert from_upright >= {35, -10}  # the support, and the bevel


@pytest.mark.parametrize("pieces", [leaning_box(45), scenes.tee(lean=55)])
def test_a_skewed_groove_reads_back_the_same(write_ifc, tmp_path, pieces):
    def described(data):
        return sorted((round(w["length"]), w["throat"], w["angle"], str(w["preparation"])) for w in welds_of(data))

    first = weldbim.check(write_ifc(pieces), ifc_out=tmp_path / "welded.ifc").data
    assert described(weldbim.check(tmp_path / "welded.ifc").data) == described(first)


def test_a_leaning_tube_has_the_whole_bevel_where_it_is_square_to_its_chord(write_ifc, tmp_path):
    weldbim.detail(write_ifc(scenes.saddle((45,))), tmp_path, parts=True)
    sheet, parts = (
        " ".join(text.dxf.text for path in tmp_path.glob(files) for text in ezdxf.readfile(path).query("TEXT"))
        for files in ("sheets/*.dxf", "parts/*.dxf")
    )
    assert "WHERE THE ANGLE IS SQUARE" in sheet
    assert "BEVEL 45° × 5 DEEP WHERE THE ANGLE IS SQUARE" in parts.replace("%%d", "°")  # a 6 wall, less a root face
