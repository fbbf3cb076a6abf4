"""Joints beyond flat, square faces."""

from dataclasses import replace

import ezdxf
import numpy as np
import pytest
import shapely
from ifc_writer import Piece, Tube, angle, box_section, i_section, rectangle

import weldbim
from tests import scenes
from tests.scenes import X, Y, Z, base, lengths, slanted, welds_of


def saddle_length(lean, branch=57, chord=109.5):
    """Of the curve in which two cylinders meet."""
    turns = np.linspace(0, 2 * np.pi, 2001)
    rim = branch * (np.outer(np.cos(turns), np.cross(Y, slanted(lean))) + np.outer(np.sin(turns), Y))
    reach = (np.sqrt(chord**2 - rim[:, 1] ** 2) - rim[:, 2]) / slanted(lean)[2]
    return np.linalg.norm(np.diff(rim + np.outer(reach, slanted(lean)), axis=0), axis=1).sum()


def mitred(profile, lean):
    return Piece("part", profile, 900, -200 * slanted(lean), slanted(lean), Y, cuts=[((0, 0, 0), -Z)])


@pytest.mark.parametrize(("leans", "kind"), [((0,), "fillet"), ((30,), "bevel"), ((45, -45), "bevel")])
def test_a_saddle_is_one_weld_all_round(found, leans, kind):
    data = found(scenes.saddle(leans, offset=30), turn=scenes.turned(5))
    assert (len(data["joints"]), data["review"]) == (len(leans), [])
    for weld in welds_of(data):
        assert (weld["type"], weld["all_round"]) == (kind, True)
        assert weld["length"] == pytest.approx(saddle_length(leans[0]), rel=0.01)
        assert weld["angle_range"][0] == pytest.approx(90 - leans[0], abs=2)
        assert weld["thickness"] == pytest.approx([6, 8], abs=0.1)


@pytest.mark.parametrize(("profile", "slot"), [(Tube(114, 6), 10), (box_section(100, 100, 5, 10), 12)])
def test_a_tube_slotted_over_a_gusset_has_four_fillets(found, profile, slot):
    tab = Piece("tab", shapely.box(30, -80, 420, 80), 10, (0, 5, 0), -Y, X)
    cut = Piece("", shapely.box(30, -80, 430, 80), slot, (0, slot / 2, 0), -Y, X)
    assert lengths(found([tab, Piece("tube", profile, 2500, (220, 0, 0), X, Y, openings=[cut])])) == [200] * 4


def test_rounded_faces_get_flare_welds(found):
    bar = Piece("bar", Tube(25), 300, (-150, 0, 12.5), X, Y)
    tube = Piece("tube", box_section(100, 100, 6, 12), 300, (-150, 0, 50), X, Y)
    assert lengths(found([base(), bar]), "flare-bevel") == lengths(found([base(), tube]), "flare-bevel") == [300, 300]
    assert lengths(found([bar, Piece("twin", Tube(25), 300, (-100, 25, 12.5), X, Y)]), "flare-v") == [250, 250]


@pytest.mark.parametrize(
    ("pieces", "kinds"),
    [
        (scenes.tee(lean=20, square_cut=True), ["fillet", "fillet"]),
        (scenes.tee(lean=40, square_cut=True), ["bevel"]),
        (scenes.tee(lean=55), ["bevel"]),
        (scenes.tee(gap=-1), ["fillet", "fillet"]),
        ([base(), mitred(Tube(24), 20)], ["fillet"]),
        ([base(), mitred(Tube(24), 45)], ["bevel"]),
        ([base(), mitred(Tube(76, 12), 45)], ["bevel"]),
    ],
)
def test_a_corner_outside_the_codes_range_becomes_a_groove(found, pieces, kinds):
    data = found(pieces)
    assert ([weld["type"] for weld in welds_of(data)], data["review"]) == (kinds, [])


def test_tapered_flanges_are_welded_on_both_faces(found):
    inner = round(np.hypot(70 - 3.75, 142.3 - 133))
    assert lengths(found([base(), Piece("beam", scenes.tapered_i(), 900)])) == [inner] * 4 + [140] * 2 + [266] * 2


def test_a_member_of_several_solids_is_welded_as_one(found):
    flanges = [(shapely.box(-75, low, 75, low + 11), 0, 900) for low in (139, -150)]
    assert lengths(found([base(), Piece("beam", rectangle(7, 278), 900, more=flanges)])) == lengths(
        found(scenes.end_plate())
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_toe_limits_a_weld_round_an_angle_that_lies_flat(checked, seed):
    cleat = Piece("cleat", angle(75, 75, 8), 150, (0, 0, 0), X, Y)
    (weld,) = welds_of(checked([base(), cleat], settings='basis = "develop"', turn=scenes.turned(seed)))
    assert (weld["all_round"], weld["leg"]) == (True, 6)  # IS 800 10.5.8.1: at most 8 - 1.5


@pytest.mark.parametrize(("levels", "reviewed"), [((12,), False), ((12, -8), True)])
def test_a_butt_that_is_covered_on_both_faces_is_listed_for_review(found, levels, reviewed):
    straps = [Piece(f"strap{z}", rectangle(200, 80), 8, (0, 0, z)) for z in levels]
    data = found([*scenes.butt(), *straps])
    assert sum(weld["length"] for weld in scenes.joint_of(data, "left", "right")["welds"]) == (120 if reviewed else 200)
    assert any("lie across this butt" in entry["reason"] for entry in data["review"]) == reviewed


@pytest.mark.parametrize(("offset", "throat"), [(0, 12), (1, 12), (2, 10), (6, 6)])
def test_a_butt_that_is_out_of_line_counts_only_what_meets(found, offset, throat):
    data = found(scenes.butt(offset=offset))
    assert [weld["throat"] for weld in welds_of(data)] == [throat]
    assert len(data["review"]) == (throat < 12)


def test_a_tube_on_a_wider_one_counts_only_the_walls_that_meet(found):
    data = found([Piece("wide", Tube(114, 10), 500, (0, 0, -500)), Piece("narrow", Tube(102, 10), 500)])
    assert [weld["throat"] for weld in welds_of(data)] == pytest.approx([51 - 47], abs=0.1)


def test_an_end_plate_that_stops_inside_the_flanges_has_a_fillet_in_each_step(found):
    plate = Piece("plate", rectangle(200, 290), 20, (0, 0, -20))
    welds = welds_of(found([plate, Piece("beam", i_section(300, 150, 7, 11), 1500)]))
    assert {weld["type"] for weld in welds} == {"fillet"}
    assert [weld["leg"] for weld in welds if weld["length"] == 150] == [5, 5]


@pytest.mark.parametrize(("size", "wall"), [(50, 3), (100, 5), (100, 8)])
def test_two_boxes_side_by_side_have_one_weld_in_each_groove(found, size, wall):
    section = box_section(size, size, wall, 2 * wall)
    welds = welds_of(found([Piece("one", section, 1000), Piece("two", section, 1000, (size, 0, 0))]))
    assert [(weld["type"], weld["thickness"]) for weld in welds] == [("flare-v", [wall, wall])] * 2


@pytest.mark.parametrize(("radius", "wall", "flares"), [(16, 6.3, 2), (20, 5, 0)])
def test_a_side_wall_over_a_large_corner_is_welded_or_listed(found, radius, wall, flares):
    """It stands 3.3 and 6.8 off the corner."""
    chord = Piece("chord", box_section(150, 150, 8, radius), 900, (-450, 0, -75), X, Y)
    data = found([chord, Piece("branch", box_section(150, 150, wall, 2 * wall), 400)])
    assert len(lengths(data, "flare-bevel")) == flares
    assert any("stops short" in entry["reason"] for entry in data["review"]) == (not flares)


@pytest.mark.parametrize("rise", [0, 4])
def test_an_edge_that_lifts_past_the_tolerance_is_listed(found, rise):
    wedge = Piece("wedge", shapely.Polygon([(-150, 0), (150, rise), (150, 200), (-150, 200)]), 10, (0, 5, 0), -Y, X)
    data = found([base(), wedge])
    assert lengths(data) == pytest.approx([150 if rise else 300] * 2, abs=1)
    assert any("stops short" in entry["reason"] for entry in data["review"]) == bool(rise)


@pytest.mark.parametrize("lean", [10, 20, 30])
def test_a_long_beam_skewed_in_plan_is_welded_inside_both_flanges(write_ifc, tmp_path, lean):
    beam = Piece(
        "beam", i_section(360, 170, 8, 13), 2200, -200 * slanted(lean), slanted(lean), np.cross(Y, slanted(lean))
    )
    pieces = [replace(beam, cuts=[((0, 0, 0), -Z)]), Piece("plate", rectangle(300, 420), 20, (0, 0, -20))]
    data = weldbim.detail(write_ifc(pieces), tmp_path).data
    outstand, flange = (width / np.cos(np.radians(lean)) for width in ((170 - 8) / 2, 170))
    found = sorted(weld["length"] for weld in welds_of(data))
    assert found == pytest.approx([outstand] * 4 + [flange] * 2 + [360 - 2 * 13] * 2, abs=2)
    (sheet,) = tmp_path.glob("sheets/*.dxf")
    assert not {"13", "334"} & {one.dxf.text for one in ezdxf.readfile(sheet).query("DIMENSION")}  # the end is no cope
