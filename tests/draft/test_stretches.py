"""A long or crowded assembly, drawn over several sheets with match lines. Small paper keeps the models small."""

import csv
import re
from itertools import pairwise

import big_assemblies
import ezdxf
import numpy as np
import pytest
from ifc_writer import BoltGroup, Model, Piece, box_section, i_section, rectangle

import weldbim
from tests.red_pen import Drawing, review
from tests.scenes import X, Y, Z
from weldbim.draft.sheet import compose

POSTS = 44  # 80 wide, at 400 centres from 300: 17.8 m of truss, which A3 would show whole only at 1:100
POST_EDGES = [260 + 400 * number for number in range(POSTS)]
MEMBER = {"assembly": "T1", "ifc_class": "IfcMember", "name": "MEMBER"}


def detailed(model, folder, settings='sheet = "A3"', **options):
    """The content of welds.json, and each sheet by its number."""
    folder.mkdir(exist_ok=True)
    (folder / "office.toml").write_text(settings, encoding="utf-8")
    source = model.write(folder / "model.ifc")
    data = weldbim.detail(source, folder / "out", settings=folder / "office.toml", **options).data
    files = {int((re.findall(r"sheet.(\d+)", one.stem) or [1])[0]): one for one in folder.glob("out/sheets/*.dxf")}
    return data, {number: Drawing(files[number]) for number in sorted(files)}


def words(drawing):
    return [text for text, _, _ in drawing.texts]


def figures(drawing, angle):
    """The printed figures of the level (0) or the upright (90) dimensions."""
    pairs = zip(drawing.space.query("DIMENSION"), drawing.dimensions(), strict=True)
    return {round(printed) for entity, (printed, _) in pairs if round(entity.dxf.angle) == angle}


def match_lines(drawing):
    """Each match line's place, with the sheets that it names."""
    texts, found = words(drawing), {}
    for text, place in pairwise(texts):
        if text.startswith("MATCH LINE, SEE"):
            found[place] = [int(number) for number in re.findall(r"\d+", text)]
    return found


def assert_match_lines_pair_up(sheets):
    lines = {number: match_lines(drawing) for number, drawing in sheets.items()}
    named = [(number, place, other) for number, own in lines.items() for place in own for other in own[place]]
    assert named
    assert all(number in lines[other][place] for number, place, other in named)


def assert_every_weld_has_one_symbol(folder, sheets):
    with (folder / "out" / "schedule.csv").open(encoding="utf-8-sig") as schedule:
        scheduled = [row["mark"] for row in csv.DictReader(schedule) if row["assembly"]]
    assert scheduled
    assert sorted(mark for drawing in sheets.values() for mark in drawing.marks) == sorted(scheduled)


@pytest.fixture(scope="module")
def truss(tmp_path_factory):
    folder = tmp_path_factory.mktemp("truss")
    return folder, *detailed(big_assemblies.truss(POSTS + 2), folder)


@pytest.fixture
def always_in_stretches(monkeypatch):
    monkeypatch.setattr(compose, "MOST_JOINTS_WHOLE", 0)


def test_every_weld_is_called_out_on_sheets_with_no_faults(truss):
    folder, data, sheets = truss
    assert_every_weld_has_one_symbol(folder, sheets)
    assert review(folder / "out", data) == []
    assert [one.title["SHEET"] for one in sheets.values()] == [f"{number} of {len(sheets)}" for number in sheets]
    assert {one.title["SCALE"] for number, one in sheets.items() if number > 1} == {"1:20"}


def test_match_lines_fall_between_the_posts_and_name_each_others_sheets(truss):
    sheets = truss[2]
    assert_match_lines_pair_up(sheets)
    for place in {place for drawing in sheets.values() for place in match_lines(drawing)}:
        at = int(place.removesuffix(" RIGHT OF THE DATUM"))
        assert not any(edge - 10 < at < edge + 90 for edge in POST_EDGES)


def test_every_post_is_marked_and_placed_from_the_end_of_the_chord(truss):
    elevations = [drawing for drawing in truss[2].values() if "ELEVATION" in words(drawing)]
    assert sorted(at for one in elevations for at in figures(one, 0) if at > 150) == [*POST_EDGES, 17800]
    assert all(words(one).count("v1") >= len(figures(one, 0) & set(POST_EDGES)) for one in elevations)


def test_like_joints_share_a_symbol_that_names_its_stretch(truss):
    for drawing in (one for one in truss[2].values() if one.symbols):
        stretch = drawing.title["TITLE"].rpartition(", ")[2]
        assert len(drawing.symbols) == 1
        assert {f"TYP {len(drawing.marks)} PLACES", f"IN {stretch}"} <= set(words(drawing))


def test_the_first_sheet_has_the_key_the_overall_sizes_and_the_lists(truss):
    sheets = truss[2]
    first = words(sheets[1])
    assert {"KEY ELEVATION", "OVERALL 17800 LONG, 1400 HIGH AND 150 WIDE", "WELDS FOR ONE ASSEMBLY"} <= set(first)
    in_key = [text for text, _, owner in sheets[1].texts if owner.dxf.layer == "VIEW-MARK"]
    assert in_key == [str(number) for number, drawing in sheets.items() if "ELEVATION" in words(drawing)]


def test_the_documents_have_every_sheet(truss):
    folder, _, sheets = truss
    assert len(re.findall(rb"/Type /Page\b", (folder / "out" / "drawings.pdf").read_bytes())) == len(sheets)
    report = (folder / "out" / "report.html").read_text(encoding="utf-8")
    assert all(f">{number} of {len(sheets)}<" in report for number in sheets)


@pytest.mark.usefixtures("always_in_stretches")
def test_a_moved_post_revises_only_the_key_and_its_stretch_and_a_set_has_every_sheet(tmp_path):
    ezdxf.new().saveas(tmp_path / "set.dxf")
    model = big_assemblies.truss(18)
    detailed(model, tmp_path)
    model.pieces[-1].origin = np.add(model.pieces[-1].origin, (30, 0, 0))
    _, sheets = detailed(model, tmp_path, into=tmp_path / "set.dxf", assemblies=["T1"])
    revised = {one.title["TITLE"].rpartition(", ")[2] for one in sheets.values() if one.title["REVISION"] == "B"}
    assert revised == {"KEY AND LISTS", "STRETCH 2"}
    names = {"T1", *(f"T1 sheet {number}" for number in sheets if number > 1)}
    assert names <= set(ezdxf.readfile(tmp_path / "out" / "set.dxf").layouts.names())


@pytest.mark.usefixtures("always_in_stretches")
def test_a_frame_is_cut_between_its_plane_frames_and_within_them(tmp_path):
    _, sheets = detailed(big_assemblies.frame(20), tmp_path)
    assert_every_weld_has_one_symbol(tmp_path, sheets)
    assert_match_lines_pair_up(sheets)
    places = " ".join(place for drawing in sheets.values() for place in match_lines(drawing))
    assert all(re.search(ways, places) for ways in ("ABOVE|BELOW", "BEHIND|IN FRONT OF"))
    assert any(5000 in figures(drawing, 90) for drawing in sheets.values())  # the grid, from face to like face


def warren(panels=3, rise=0.0):
    """Two chords with diagonals between them, and a drilled cleat on top at each node. The upper chord may slope."""
    length, slope = 2000 * panels, np.array([1, 0, rise]) / np.hypot(1, rise)
    up = np.cross(slope, Y)
    pieces = [
        Piece("c1", box_section(200, 200, 10), length, (0, 0, -100), X, Y, **MEMBER),
        Piece("c2", box_section(150, 150, 6), length, (0, 0, 1000) + 75 * up, slope, Y, **MEMBER),
    ]
    bolts = []
    for number in range(2 * panels):
        low, high = 1000 * number + np.array((850, 150) if number % 2 else (150, 850))
        foot, head = np.array([low, 0, 0]), np.array([high, 0, 1000 + rise * high])
        way = (head - foot) / np.linalg.norm(head - foot)
        cuts, long = [(foot, -Z * np.ones(3)), (head, up)], np.linalg.norm(head - foot) + 400
        mark = f"d{number + 1}" if rise else "d1"
        pieces.append(Piece(mark, box_section(80, 80, 5), long, foot - 200 * way, way, Y, cuts=cuts, **MEMBER))
        if number % 2:
            seat = np.array([1000 * number, 0, 1000 + rise * 1000 * number]) + 150 * up
            pieces.append(Piece("p1", rectangle(100, 10), 120, seat, up, Y, assembly="T1"))
            bolts.append(BoltGroup([seat + 70 * up - 5 * slope], slope, 50, 16))
    bolts.append(BoltGroup([(length - 500 + 100 * number, -100, -100) for number in range(3)], Y, 240))
    return Model(pieces, bolts=bolts)


@pytest.mark.usefixtures("always_in_stretches")
@pytest.mark.parametrize(("rise", "settings"), [(0.0, 'sheet = "A3"'), (0.1, 'sheet = "ANSI A"\nunits = "us"')])
def test_a_truss_with_diagonals_cleats_and_holes(tmp_path, rise, settings):
    data, sheets = detailed(warren(rise=rise), tmp_path, settings)
    assert review(tmp_path / "out", data) == []
    assert_match_lines_pair_up(sheets)
    assert any(abs(at - 5500) <= 1 for drawing in sheets.values() for at in figures(drawing, 0))  # the first hole
    marked = {text.split()[0] for drawing in list(sheets.values())[1:] for text in words(drawing) if text.strip()}
    assert {piece.mark for piece in warren(rise=rise).pieces} <= marked


@pytest.mark.usefixtures("always_in_stretches")
def test_a_weld_that_is_longer_than_a_sheet_is_named_on_every_stretch_that_it_passes(tmp_path):
    beam = Piece("b1", i_section(200, 200, 8, 12), 16000, (0, 0, 0), X, Y, **MEMBER)
    upstand = Piece("p1", rectangle(10, 100), 16000, (0, 0, 150), X, Y, assembly="T1")
    _, sheets = detailed(Model([beam, upstand]), tmp_path)
    assert_every_weld_has_one_symbol(tmp_path, sheets)
    elevations = [drawing for drawing in sheets.values() if "ELEVATION" in words(drawing)]
    noted = [one for one in elevations if "gives the sheet for W1-W2." in " ".join(words(one))]
    assert len(noted) == len(elevations) - 1 > 0


@pytest.mark.usefixtures("always_in_stretches")
def test_every_sheet_takes_the_offices_frame(tmp_path):
    document = ezdxf.new("R2013", units=4)
    frame = document.blocks.new("FRAME")
    frame.add_lwpolyline([(10, 10), (410, 10), (410, 287), (10, 287)], close=True)
    frame.add_line((10, 35), (410, 35))
    frame.add_attdef("DWG_NO", (20, 20), height=4)
    document.layouts.new("A3").add_blockref("FRAME", (0, 0)).add_auto_attribs({"DWG_NO": "G-1"})
    document.saveas(tmp_path / "office.dxf")
    source = big_assemblies.truss(16).write(tmp_path / "model.ifc")
    weldbim.detail(source, tmp_path / "out", template=tmp_path / "office.dxf")
    drawn = [ezdxf.readfile(file) for file in tmp_path.glob("out/sheets/*.dxf")]
    entities = [[entity for layout in one.layouts for entity in layout] for one in drawn]
    assert all(any(one.dxftype() == "INSERT" and one.dxf.name == "FRAME" for one in own) for own in entities)
    texts = [one.dxf.text for own in entities for one in own if one.dxftype() == "TEXT"]
    assert sum(text.startswith("MATCH LINE, SEE SHEET") for text in texts) == 2
