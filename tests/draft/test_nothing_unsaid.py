"""A sheet gives every figure as the shop would use it, says what is assumed, and has no view without a purpose."""

import numpy as np
import pytest
import shapely
from ifc_writer import BoltGroup, Piece, Tube, i_section, rectangle
from sketch_pad import Pad

import weldbim
from tests.leader_faults import crossings, dimension_strokes
from tests.red_pen import Drawing, review
from tests.scenes import X, Y, Z
from weldbim.draft.annotation.free_paper import FreePaper
from weldbim.draft.annotation.placement import Search

SLOPE = np.degrees(np.arctan2(3, 4))
ALONG, UP = np.array([0.8, 0, 0.6]), np.array([-0.6, 0, 0.8])
FOOT = np.array([700.0, 0, 150])  # where the rafter's axis meets the beam
HEAD = FOOT + 1600 * ALONG  # the middle of the rafter's square end
BOX = rectangle(100, 100) - rectangle(88, 88)


def beam(**options):
    return Piece("beam", i_section(300, 150, 7, 11), 2500, axis=X, across=Y, ifc_class="IfcBeam", **options)


def rafter(profile=None):
    profile = profile or i_section(200, 120, 6, 10)
    return Piece("rafter", profile, 1900, FOOT - 300 * ALONG, ALONG, Y, ifc_class="IfcBeam", cuts=[(FOOT, -Z)])


def cleat(from_head):
    """A plate that stands on the rafter's top flange, with its nearer face so far from the square end."""
    return Piece("cleat", rectangle(100, 120), 10, HEAD - (from_head + 10) * ALONG + 160 * UP, ALONG, Y)


@pytest.fixture
def sheet(write_ifc, tmp_path):
    def draw(pieces, bolts=()):
        data = weldbim.detail(write_ifc(pieces, bolts=bolts), tmp_path / "out").data
        assert review(tmp_path / "out", data) == []
        return Drawing(tmp_path / "out" / "sheets" / "A.dxf")

    return draw


def figures(drawing, angle):
    pairs = zip(drawing.space.query("DIMENSION"), drawing.dimensions(), strict=True)
    return sorted(printed for entity, (printed, _) in pairs if abs((entity.dxf.angle - angle + 90) % 180 - 90) < 0.1)


def prose(drawing):
    return " ".join(text for text, _, _ in drawing.texts)


def test_fittings_on_a_rafter_are_measured_along_it_from_its_square_end(sheet):
    pad = Piece("pad", rectangle(80, 60), 8, HEAD - 1100 * ALONG + 10 * UP - 3 * Y, -Y, ALONG)
    drawing = sheet([beam(), rafter(), cleat(300), cleat(850), pad])
    assert figures(drawing, SLOPE) == [210, 267, 300, 550]  # 267 is the rafter's skew cut
    assert figures(drawing, SLOPE + 90) == [80]
    assert [figure for figure in figures(drawing, 0) if figure > 200] == [533, 2500]


def test_a_fitting_on_a_skew_pipe_is_measured_along_it_too(sheet):
    lug = Piece("lug", shapely.box(-480, 50, -400, 130), 10, HEAD + 5 * Y, -Y, ALONG)
    assert 400 in figures(sheet([beam(), rafter(Tube(100, 6)), lug]), SLOPE)


def test_with_no_room_a_slope_and_the_places_along_a_rafter_are_written_under_the_view(sheet, monkeypatch):
    monkeypatch.setattr(FreePaper, "has_room_for", lambda *_: False)
    words = prose(sheet([beam(), rafter(), cleat(300), cleat(850)]))
    assert "rafter RISES 750 IN 1000 TO THE RIGHT" in words
    assert "ALONG rafter FROM ITS UPPER END, TO THE NEARER EDGE: cleat 300, cleat 850" in words


def test_with_no_room_a_radius_is_written_under_the_view(sheet, monkeypatch):
    cheapest = Search.cheapest
    monkeypatch.setattr(Search, "cheapest", lambda search, space: None if search._is_note else cheapest(search, space))
    cope = Piece("cope", shapely.box(2321, 110, 2600, 300).buffer(10, quad_segs=6), 200, 100 * Y, -Y, X)
    words = prose(sheet([beam(openings=[cope]), Piece("end", rectangle(190, 360), 20, -20 * X, X, Y)]))
    assert "CUT TO R10, CENTRED 2321 FROM THE LEFT END OF beam" in words


@pytest.mark.parametrize(("profile", "degrees"), [(BOX, 90), (i_section(200, 120, 6, 10), 30)])
def test_a_mitre_has_no_section_that_shows_nothing(sheet, profile, degrees):
    way, corner = np.array([np.cos(np.radians(degrees)), 0, np.sin(np.radians(degrees))]), 1500 * X
    first = Piece("beam", profile, 1800, axis=X, across=Y, ifc_class="IfcBeam", cuts=[(corner, X + way)])
    second = Piece("leg", profile, 1200, corner - 300 * way, way, Y, ifc_class="IfcBeam", cuts=[(corner, -X - way)])
    assert "A-A" not in prose(sheet([first, second]))


def test_a_chain_stands_above_a_section_where_it_would_shut_a_leader_in(sheet):
    angle = shapely.box(0, 0, 90, 150) - shapely.box(8, 8, 90, 150)
    seat = Piece("seat", angle, 140, (1000, 70, 150), -Y, X, ifc_class="IfcMember")
    hanger = Piece("hanger", shapely.box(1000, -250, 1090, -150), 10, 5 * Y, -Y, X)
    drawing = sheet([beam(), seat, hanger], [BoltGroup([(990, y, 250) for y in (-35, 35)], X, 40)])
    level = drawing.space.query("DIMENSION[angle==0]")
    assert any(one.dxf.defpoint.y > one.dxf.defpoint2.y for one in level)
    below_beam = [
        leader for leader in drawing.leaders if leader.coords[0][1] < min(one.dxf.defpoint2.y for one in level) + 1
    ]
    assert below_beam
    assert not crossings(below_beam, dimension_strokes(drawing)[1])


def stem_on_plate(label, length):
    return Pad().box(0, 0, 400, 400).text("PL45", (20, 360)).box(50, 180, 50 + length, 220).text(label, (52, 193))


def sketch_words(pad, folder):
    data = weldbim.detail(pad.save(folder / "sketch.dxf"), folder / "out").data
    assert review(folder / "out", data) == []
    return prose(Drawing(folder / "out" / "sheets" / "S1.dxf"))


@pytest.mark.parametrize(("length", "listed"), [(300, "PL40×150 (150 assumed)"), (100, "PL40×100 E250 150 (assumed)")])
def test_a_height_that_a_sketch_does_not_give_is_marked_as_assumed(tmp_path, length, listed):
    words = sketch_words(stem_on_plate("s1 PL40 E250", length), tmp_path)
    assert "ASSUMED: the sketch gives no height for s1." in words
    assert "THE HEIGHT OF s1 IS ASSUMED" in words
    assert listed in words


def test_a_height_that_a_sketch_gives_is_not_marked(tmp_path):
    assert "ASSUMED" not in sketch_words(stem_on_plate("s1 PL40 H=150", 300), tmp_path)


def test_a_section_that_is_drawn_as_one_of_its_walls_says_so(tmp_path):
    pad = Pad().box(0, 0, 150, 900).text("c1 RHS 150x100x6", (10, 800)).box(50, 300, 350, 450).text("PL10", (250, 370))
    assert "the sketch shows one face of c1, so it is drawn as a plate 6 thick" in sketch_words(pad, tmp_path)
