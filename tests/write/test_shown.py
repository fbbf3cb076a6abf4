"""A drawing reads the same in our PDF, in ezdxf's renderer and in LibreCAD."""

import re
import zipfile
from dataclasses import replace
from pathlib import Path

import ezdxf
import numpy as np
import pypdf
import pytest

import weldbim
from tests import scenes
from tests.joint_files import SAMPLES
from tests.programs import needs
from tests.shown import in_ezdxf, in_librecad, in_pdf, librecad_differences, pdf_differences
from weldbim.draft.paper.shapes import Curve, Hatch, Sheet, Text, line
from weldbim.draft.paper.sizes import PAPERS
from weldbim.write.dxf.entities import sheet_dxf
from weldbim.write.pdf import drawings_pdf

ROOT = Path(__file__).parents[2]
FONTS = Path("/usr/share/librecad/fonts")


def assert_reads_the_same(folder, name):
    book = pypdf.PdfReader(folder / "drawings.pdf")
    page = book.pages[[mark.title for mark in book.outline].index(name)]
    assert pdf_differences(folder / "sheets" / f"{name}.dxf", page) == []
    assert librecad_differences(folder / "sheets" / f"{name}.dxf") == []


def words_shown(layout):
    return [text.plain_text() for text in in_ezdxf(layout).texts]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    with zipfile.ZipFile(ROOT / "tests/release/stored.zip") as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def rafter(portal, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rafter")
    weldbim.detail(portal, folder, assemblies=["R1"])
    return folder


def test_a_rafter_reads_the_same(rafter):
    assert_reads_the_same(rafter, "R1")


def test_a_tube_in_inches_reads_the_same(write_ifc, tmp_path):
    (tmp_path / "us.toml").write_text('units = "us"\nsymbols = "aws"\n')
    pieces = [replace(piece, assembly="T1") for piece in scenes.pipe()]
    weldbim.detail(write_ifc(pieces), tmp_path, settings=tmp_path / "us.toml")
    space = ezdxf.readfile(tmp_path / "sheets/T1.dxf").modelspace()
    assert space.query('*[layer=="HIDDEN"]') and space.query('*[layer=="CENTRE"]')
    assert "1'-3 3/4\"" in words_shown(space)  # the base, 400 mm
    assert_reads_the_same(tmp_path, "T1")


def test_the_comparison_finds_the_faults_of_the_release(stored):
    sheet = stored / "model/issued/sheets/C1.dxf"
    found = " ".join(librecad_differences(sheet))
    space = ezdxf.readfile(sheet).modelspace()
    title, symbol = (space.query(f'INSERT[layer=="{layer}"]')[0] for layer in ("TITLE-BLOCK", "WELD-SYMBOL"))
    places = [title.get_attrib("DRAWING").dxf.insert, symbol.attribs[0].dxf.insert]
    for x, y, _ in [*places, *(dimension.dxf.text_midpoint for dimension in space.query("DIMENSION"))]:
        assert f"ink at {int(x // 10 * 10), int(y // 10 * 10)}" in found


def test_the_comparison_finds_one_wrong_digit(rafter, tmp_path):
    document = ezdxf.readfile(rafter / "sheets/R1.dxf")
    dimension = next(one for one in document.query("DIMENSION") if "0" in one.dxf.text)
    dimension.dxf.text = dimension.dxf.text.replace("0", "8", 1)
    document.saveas(tmp_path / "wrong.dxf")
    assert 1 <= len(librecad_differences(tmp_path / "wrong.dxf")) <= 8


def test_attributes_say_what_is_shown(rafter):
    space = ezdxf.readfile(rafter / "sheets/R1.dxf").modelspace()
    symbols = space.query('INSERT[layer=="WELD-SYMBOL"]')
    assert symbols
    for symbol in symbols:
        figures = [one.dxf.text for one in symbol.attribs if one.dxf.tag != "MARKS"]
        assert figures == [text.dxf.text for text in symbol.block().query("TEXT")] != []
    title = space.query('INSERT[layer=="TITLE-BLOCK"]')[0]
    assert title.get_attrib_text("DRAWING") == "R1"
    assert not title.get_attrib("APPROVED").is_invisible


def test_dashes_and_a_hollow_hatch_read_the_same(tmp_path):
    square = np.array([(0.0, 0), (40, 0), (40, 40), (0, 40)])
    shapes = [Hatch((square + at, square / 2 + at + 10), angle, 1.5) for at, angle in ((20, 45), (70, 135))]
    shapes += [line("HIDDEN", (20, 150), (200, 150)), line("CENTRE", (220, 20), (220, 180))]
    shapes += [Curve(np.array([150.0, 60]), 8, "HIDDEN"), Curve(np.array([180.0, 60]), 8, "HIDDEN", sweep=200)]
    sheet = Sheet("A", "A", PAPERS["A4"], (*shapes, line("BORDER", (10, 10), (280, 10))))
    (tmp_path / "sheets").mkdir()
    (tmp_path / "sheets/A.dxf").write_bytes(sheet_dxf(sheet))
    (tmp_path / "drawings.pdf").write_bytes(drawings_pdf([sheet], "A"))
    assert_reads_the_same(tmp_path, "A")


@pytest.mark.parametrize("paper", ["A4", "A1", "ANSI B", "ARCH D"])
def test_a_sheet_prints_whole_and_to_scale(tmp_path, paper):
    size = PAPERS[paper]
    diagonal = [(10, 10), (size[0] - 10, size[1] - 10)]
    (tmp_path / "a.dxf").write_bytes(sheet_dxf(Sheet("A", "A", size, (line("BORDER", *diagonal),))))
    for layout in ezdxf.readfile(tmp_path / "a.dxf").layouts:
        page = layout.dxf
        assert (page.paper_width, page.paper_height, page.left_margin) == pytest.approx((*size, 0))
        assert page.scale_numerator == page.scale_denominator
    printed = in_librecad(tmp_path / "a.dxf")
    assert printed.paper == pytest.approx(size, abs=0.5)
    assert np.array(printed.lines[0]) == pytest.approx(np.array(diagonal), abs=0.6)


@pytest.mark.parametrize("words", ["4 - Ø22 × 45° ±1 ½", "Балка-1", "Hall \u2013 2", "Příčel", "Kiriş", "梁一", "Δ1"])
def test_librecad_is_given_a_font_that_has_the_letters(tmp_path, words):
    needs("librecad")
    if not FONTS.is_dir():
        pytest.skip(f"LibreCAD's fonts are not in {FONTS}")
    (tmp_path / "a.dxf").write_bytes(sheet_dxf(Sheet("A", "A", PAPERS["A4"], (Text(words, np.array([20.0, 20])),))))
    (text,) = ezdxf.readfile(tmp_path / "a.dxf").query("TEXT")
    font = next(FONTS.glob(f"{text.dxf.style}.lff"), FONTS / "standard.lff").read_text(errors="ignore")
    letters = {chr(int(code, 16)) for code in re.findall(r"(?m)^\[#?(\w{4})\]", font)}
    assert text.dxf.text == words
    assert set(words) <= letters | {" "}


@pytest.mark.parametrize("style", ["iso", "aws"])
def test_the_symbol_library_reads_the_same(style):
    assert librecad_differences(ROOT / "symbols" / f"{style}.dxf") == []


def test_an_annotated_sketch_reads_the_same(tmp_path):
    weldbim.detail(SAMPLES.parent / "sketches/7_channel_with_slots.dxf", tmp_path)
    assert librecad_differences(tmp_path / "7_channel_with_slots_welded.dxf", ["--fit"]) == []


def test_a_sketch_with_dimensions_of_its_own_keeps_their_style(tmp_path):
    document = ezdxf.readfile(SAMPLES.parent / "sketches/7_channel_with_slots.dxf")
    document.modelspace().add_linear_dim((0, -400), (0, -380), (100, -380), dimstyle="Standard").render()
    document.header["$DIMTXT"] = 11.0
    document.saveas(tmp_path / "own.dxf")
    weldbim.detail(tmp_path / "own.dxf", tmp_path)
    header = ezdxf.readfile(tmp_path / "own_welded.dxf").header
    assert (header["$DIMTXT"], header["$DIMSTYLE"]) == (11, document.header["$DIMSTYLE"])


def test_a_sheet_in_the_offices_frame_reads_the_same(stored, tmp_path):
    weldbim.detail(SAMPLES / "8_pipe.toml", tmp_path, template=stored / "drawing_set/set.dxf")
    sheet = tmp_path / "sheets/J1.dxf"
    assert librecad_differences(sheet) == []
    in_book = [words for words, *_ in in_pdf(pypdf.PdfReader(tmp_path / "drawings.pdf").pages[0]).texts]
    assert sorted(in_book) == sorted(words_shown(ezdxf.readfile(sheet).modelspace()))


def test_a_set_of_the_release_is_brought_up_to_date(stored, tmp_path):
    """LibreCAD draws every layout in one place, so the others are emptied."""
    weldbim.detail(stored / "drawing_set/post.ifc", tmp_path, into=stored / "drawing_set/issued/set.dxf")
    document = ezdxf.readfile(tmp_path / "set.dxf")
    ours = document.query('INSERT[layer ? ".*WELD-SYMBOL"]')[0].get_layout()
    for layout in document.layouts:
        if layout.name != ours.name:
            layout.delete_all_entities()
    assert all(one.is_invisible or not one.dxf.text for block in ours.query("INSERT") for one in block.attribs)
    for dimension in ours.query("DIMENSION"):
        assert [dimension.dxf.text] == [text.dxf.text for text in dimension.get_geometry_block().query("TEXT")]
        ours.delete_entity(dimension)  # LibreCAD draws it in the style of the office's header
    document.saveas(tmp_path / "one.dxf")
    assert librecad_differences(tmp_path / "one.dxf") == []


def test_one_of_our_sheets_as_a_template_shows_the_new_title_alone(rafter, tmp_path):
    document = ezdxf.readfile(rafter / "sheets/R1.dxf")
    for entity in document.modelspace().query('*[layer!="BORDER" & layer!="TITLE-BLOCK"]'):
        entity.destroy()
    document.saveas(tmp_path / "frame.dxf")
    weldbim.detail(SAMPLES / "8_pipe.toml", tmp_path, template=tmp_path / "frame.dxf")
    space = ezdxf.readfile(tmp_path / "sheets/J1.dxf").modelspace()
    assert "R1" not in words_shown(space)
    place = space.query('INSERT[name=="WELDBIM_TITLE_BLOCK"]')[0].get_attrib("DRAWING").dxf.insert
    assert [text.dxf.text for text in in_ezdxf(space).texts if text.dxf.insert.isclose(place)] == ["J1"]
