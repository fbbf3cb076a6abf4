"""Every fitting's place and attitude follows from the sheet, however like its neighbours it is."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pytest
import shapely
from ifc_writer import Piece, Tube, box_section, i_section, rectangle

import weldbim
from tests.red_pen import Drawing, review
from tests.scenes import X, Y, Z

DEPTH, WIDTH = 260, 200  # of every member
CHANNEL = shapely.box(-100, -130, 100, 130) - shapely.box(-90, -116, 100, 116)
SECTIONS = {"I": i_section(DEPTH, WIDTH, 8, 14), "channel": CHANNEL, "tube": box_section(WIDTH, DEPTH, 8)}
LUG, HEIGHT, HOLE = 70, 100, 22  # a lug's width and height, and its hole's distance from one edge
STATIONS = (400, 1000, 1500)


@dataclass(frozen=True)
class Lug:
    """A plate on the top or the bottom of a member. `edge` is the distance from the member's edge to the plate."""

    station: int
    edge: int
    along: bool = False  # it runs along the member, and not across it
    turned: bool = False
    below: bool = False

    def piece(self):
        up = -Z if self.below else Z
        wide, thick = (X, Y) if self.along else (Y, X)
        corner = self.station * X + (self.edge - WIDTH / 2) * Y + DEPTH / 2 * up
        middle = corner + LUG / 2 * wide + HEIGHT / 2 * up
        centre = corner + (LUG - HOLE if self.turned else HOLE) * wide + 65 * up
        hole = Piece("", Tube(14), 12, centre - thick, thick, wide)
        return Piece("lug", rectangle(LUG, HEIGHT), 10, middle, thick, wide, openings=[hole])


def member(profile):
    return Piece("beam", profile, 2000, axis=X, across=Y, ifc_class="IfcBeam")


@pytest.fixture
def sheet(write_ifc, tmp_path_factory):
    def draw(pieces):
        out = tmp_path_factory.mktemp("places")
        assert review(out, weldbim.detail(write_ifc(pieces), out).data) == []
        return Drawing(out / "sheets" / "A.dxf")

    return draw


def figures(drawing):
    return Counter(round(printed) for printed, _ in drawing.dimensions())


def words(drawing):
    """What is written on a sheet, with the rows of each caption joined."""
    return " ".join(text for text, _, owner in drawing.texts if owner.dxftype() == "TEXT")


def sections(drawing):
    return len(re.findall(r"(?:SECTION|VIEW) \w-\w", words(drawing)))


@pytest.mark.parametrize("seed", range(9))
def test_a_change_to_one_of_some_like_fittings_changes_the_sheet(sheet, seed):
    random = np.random.default_rng(seed)
    beam = member(list(SECTIONS.values())[seed % 3])
    first, other = (int(edge) for edge in random.choice(np.arange(17, 60, 3), 2, replace=False))
    along, turned, below = (bool(flag) for flag in random.integers(2, size=3))
    lugs = [Lug(station, first, along, turned, below) for station in STATIONS]
    which = int(random.integers(3))
    change = [{"edge": other}, {"turned": not turned}, {"below": not below, "edge": other}][seed // 3]
    changed = [replace(lug, **change) if index == which else lug for index, lug in enumerate(lugs)]
    before, after = (sheet([beam, *(lug.piece() for lug in some)]) for some in (lugs, changed))

    assert sections(before) == 1
    assert "FOR ALL 3 lug, IN LINE" in words(before)
    assert (figures(before), words(before)) != (figures(after), words(after))
    for lug in changed:
        # The figure is to the nearer face or edge of the plate, from whichever side the section is seen.
        assert {lug.edge, WIDTH - lug.edge - (10 if along else LUG)} & set(figures(after))
    if along and "turned" in change:  # the elevation has the holes, in a chain from the member's end
        holes = [lug.station + (LUG - HOLE if lug.turned else HOLE) for lug in changed]
        assert set(np.diff([0, *holes])) <= set(figures(after))
    else:
        rest = ", ".join(str(station) for station in STATIONS if station != STATIONS[which])
        assert f"FOR lug AT {STATIONS[which]} ONLY" in words(after)
        assert f"FOR lug AT {rest} ONLY, IN LINE" in words(after)


def test_a_fitting_that_is_turned_round_is_seen_from_the_same_side(sheet):
    drawing = sheet([member(SECTIONS["I"]), Lug(400, 65).piece(), Lug(1200, 65, turned=True).piece()])
    level = [
        (entity.dxf.defpoint2.x, round(printed))
        for entity, (printed, _) in zip(drawing.space.query("DIMENSION"), drawing.dimensions(), strict=True)
        if round(printed) in (HOLE, LUG - HOLE)
    ]
    assert [printed for _, printed in sorted(level)] in ([22, 48, 48, 22], [48, 22, 22, 48])


def test_end_plates_that_are_offset_opposite_ways_are_each_placed(sheet):
    plates = [Piece("end", rectangle(300, 300), 12, (x, y, 0), X, Y) for x, y in ((-12, 33), (2000, -33))]
    drawing = sheet([member(SECTIONS["I"]), *plates])
    assert figures(drawing)[17] == figures(drawing)[83] == 2
    assert "FOR end AT THE RIGHT END ONLY" in words(drawing)


@pytest.mark.parametrize("stations", [(500, 1200), (500, 500)])
def test_each_radial_fin_has_its_angle(sheet, stations):
    fins = []
    for station, degrees in zip(stations, (60, 135), strict=True):
        out = np.array([0, np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
        fins.append(Piece("fin", rectangle(140, 8), 100, station * X + 57 * out, out, X))
    keel = Piece("keel", rectangle(300, 10), 200, (1700, 0, -57), -Z, X)  # the largest plate, which is drawn upright
    angles = re.findall(r"fin (\d+)° FROM LEVEL", words(sheet([member(Tube(114.3, 5)), keel, *fins])))
    assert set(angles) == {"45", "60"}


def test_like_braces_at_different_places_across_the_member_are_each_placed(sheet):
    way = np.array([0.6, 0, 0.8])
    braces = [
        Piece("brace", box_section(50, 50, 4), 500, (x, y, 130) - 100 * way, way, Y, cuts=[(130 * Z, -Z)])
        for x, y in ((300, -48), (1200, -14))
    ]
    given = set(figures(sheet([member(SECTIONS["I"]), *braces])))
    assert {27, 123} & given
    assert {61, 89} & given


def test_the_elevation_says_when_its_datum_is_cut_off_for_a_root_gap(sheet):
    """The flange meets its plate at 35°, so a root gap of 6 takes 6 / sin 35° = 10.5 off the tip."""
    normal = np.array([np.sin(np.radians(35)), 0, np.cos(np.radians(35))])
    beam = replace(member(CHANNEL), cuts=[(300 * X, -normal)])
    foot = Piece("foot", rectangle(260, 560), 12, 300 * X - 12 * normal, normal, Y)
    assert "LEFT END OF beam BEFORE 10.5 IS CUT OFF" in words(sheet([beam, foot, Lug(1000, 40).piece()]))


def test_cleats_that_face_opposite_ends_share_a_section_but_are_not_said_to_be_in_line(sheet):
    angle = shapely.box(0, 0, 75, 120) - shapely.box(8, 8, 75, 120)
    cleats = [
        Piece("cleat", angle, 100, (x, 50 * way, DEPTH / 2), -way * Y, way * X) for x, way in ((400, 1), (1400, -1))
    ]
    drawing = sheet([member(SECTIONS["I"]), *cleats])
    assert sections(drawing) == 1
    assert "FOR BOTH cleat, FACING AS IN THE ELEVATION" in words(drawing)


def test_a_view_for_like_fittings_warns_if_their_welds_differ(write_ifc, tmp_path):
    model = write_ifc([member(SECTIONS["I"]), *(Lug(station, 40).piece() for station in STATIONS)])
    data = weldbim.detail(model, tmp_path / "alike").data
    assert "SAME WELDS" not in words(Drawing(tmp_path / "alike/sheets/A.dxf"))
    (tmp_path / "job.toml").write_text(f'[[override]]\nparts = ["{data["joints"][0]["parts"][0]}"]\nleg = 12\n')
    weldbim.detail(model, tmp_path / "unlike", settings=tmp_path / "job.toml")
    assert "NOT EVERY lug HAS THE SAME WELDS" in words(Drawing(tmp_path / "unlike/sheets/A.dxf"))
