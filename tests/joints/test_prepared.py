"""Joints that do not meet face to face."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from ifc_writer import Piece, Tube, box_section, i_section, rectangle

import weldbim
from tests import scenes
from tests.red_pen import review
from tests.scenes import X, Y, Z, lengths, welds_of


def bevelled(mark, thickness, way, root_face, gap, double=False):
    """A plate in the xy plane, 300 long in z, whose end is cut back 30° from its root face."""
    depth = (thickness - root_face) / (1 + double)
    back = depth * np.tan(np.radians(30))
    end = [(back, 0), (0, depth), (0, depth + root_face)] if double else [(0, 0), (0, root_face)]
    corners = dict.fromkeys([*end, (back, thickness), (250, thickness), (250, 0)])
    return Piece(mark, shapely.Polygon([(way * (x + gap / 2), y) for x, y in corners]), 300)


@pytest.mark.parametrize(
    ("thickness", "root_face", "gap", "double"),
    [(20, 0, 0, False), (20, 2, 2, False), (12, 2, 0, False), (40, 3, 0, True)],
)
def test_a_modelled_v_is_one_groove_from_its_open_side(found, thickness, root_face, gap, double):
    data = found([bevelled(mark, thickness, way, root_face, gap, double) for mark, way in (("a", 1), ("b", -1))])
    (weld,) = welds_of(data)
    assert (weld["type"], weld["length"], weld["thickness"]) == ("v", 300, [thickness] * 2)
    assert double or weld["opens_towards"] == [0, 1, 0]
    assert not data["review"]


@pytest.mark.parametrize("double", [False, True])
def test_a_modelled_bevel_on_a_tee_is_one_groove(found, double):
    support = Piece("base", shapely.box(-30, -150, 0, 150), 400, (0, 0, -50))
    (weld,) = welds_of(found([support, bevelled("stem", 25, 1, 2, 0, double)]))
    assert (weld["type"], weld["length"], weld["thickness"]) == ("bevel", 300, [25, 30])


@pytest.mark.parametrize("lean", [35, 45, 60])
def test_a_square_cut_plate_with_a_wide_wedge_is_one_groove(found, lean):
    (weld,) = welds_of(found(scenes.tee(lean=lean, square_cut=True)))
    assert (weld["type"], weld["length"], weld["thickness"]) == ("bevel", 200, [10, 20])


def test_a_root_gap_beyond_the_tolerance_is_listed_for_review(found):
    data = found(scenes.butt(gap=4))
    assert not data["joints"]
    assert any("edge to edge" in entry["reason"] for entry in data["review"])


def test_plates_corner_to_corner_have_an_outside_fillet(found):
    (weld,) = welds_of(
        found([Piece("a", shapely.box(0, -10, 200, 0), 300), Piece("b", shapely.box(-10, 0, 0, 150), 300)])
    )
    assert (weld["type"], weld["length"], weld["opens_towards"]) == ("fillet", 300, [-0.7071, -0.7071, 0])


@pytest.mark.parametrize(("size", "wall"), [(100, 6), (50, 3)])
def test_a_tube_on_one_of_its_own_width_has_flare_bevels_at_the_sides(found, size, wall):
    section = box_section(size, size, wall, 2 * wall)
    data = found([Piece("chord", section, 900, (-450, 0, -size / 2), X, Y), Piece("branch", section, 400)])
    assert lengths(data, "flare-bevel") == [size - 4 * wall] * 2
    assert len(lengths(data)) == 2


def test_a_pad_wrapped_on_a_pipe_is_one_fillet_all_round(write_ifc, tmp_path):
    pad = Tube(340, 8).polygon(96).intersection(shapely.Polygon([(0, 0), (400, -400), (400, 400)]))
    data = weldbim.detail(
        write_ifc([Piece("pipe", Tube(324, 10), 1500), Piece("pad", pad, 300, (0, 0, 500))]), tmp_path
    ).data
    assert [weld["length"] for weld in welds_of(data)] == [pytest.approx(600 + np.pi * 162, rel=0.01)]
    assert review(tmp_path, data) == []


@pytest.mark.parametrize("diameter", [508, 1200])
def test_a_large_pipe_splice_is_one_weld_however_its_facets_fall(found, diameter):
    upper = Piece("b", Tube(diameter, 12), 900, (0, 0, 1000), Z, (1, 0.1, 0))
    (weld,) = welds_of(found([Piece("a", Tube(diameter, 12), 1000), upper]))
    assert weld["length"] == pytest.approx(np.pi * diameter, rel=0.002)


def test_a_cover_plate_flush_with_its_flange_is_listed_for_review(found):
    data = found(
        [
            Piece("beam", i_section(300, 150, 7, 11), 2000),
            Piece("cover", shapely.box(-75, 150, 75, 162), 800, (0, 0, 500)),
        ]
    )
    assert lengths(data) == [150, 150]
    assert "flush" in data["review"][0]["reason"]


@pytest.mark.parametrize(("width", "thickness"), [(20, 10), (15, 5), (80, 60)])
def test_a_small_or_stout_bar_is_welded_all_round(found, width, thickness):
    (weld,) = welds_of(found([scenes.base(), Piece("bar", rectangle(width, thickness), 200)]))
    assert weld["length"] == 2 * (width + thickness)


@pytest.mark.parametrize(
    "piece",
    [
        Piece("cheek", Tube(110, 35), 12),
        Piece("post", Tube(88.9, 4.6), 900, section="CHS 88.9x4.6"),
        Piece("sleeve", Tube(60, 4), 100, name="Anchor sleeve"),
        Piece("collar", Tube(100, 6), 100, name="ring"),
    ],
)
def test_rings_and_tubes_are_not_taken_for_hardware(found, piece):
    assert lengths(found([scenes.base(), replace(piece, across=Y)])) == [round(np.pi * piece.profile.diameter)]
