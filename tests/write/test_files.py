"""The written files, read by other programs."""

import csv
import html
import re
import subprocess
from dataclasses import replace

import ezdxf
import openpyxl
import pypdf
import pytest

import weldbim
from tests import scenes
from tests.programs import needs
from tests.red_pen import review

MARKS = ["=1+1", "%%c", "<b>", "PL10*200", "Балка-1", "梁一", "a^b{c}\\P", "B/12,x"]


@pytest.fixture(scope="module")
def sample(portal, tmp_path_factory):
    folder = tmp_path_factory.mktemp("out")
    return folder, weldbim.detail(portal, folder).data


def test_gdal_reads_a_sheet(sample):
    needs("ogrinfo")
    done = subprocess.run(
        ["ogrinfo", "-ro", "-al", sample[0] / "sheets" / "R1.dxf"], capture_output=True, text=True, check=True
    )
    assert "ERROR" not in done.stderr
    assert {"WELD-SYMBOL", "OUTLINE", "DIMENSION", "HATCH"} <= set(re.findall(r"Layer \(String\) = (.*)", done.stdout))
    assert "z8" in done.stdout


def test_the_pdf_is_the_whole_set_at_true_size_with_bookmarks_and_text(sample):
    book = pypdf.PdfReader(sample[0] / "drawings.pdf")
    assert [mark.title for mark in book.outline] == ["C1", "C2", "R1"]
    for page, name in zip(book.pages, ("C1", "C2", "R1"), strict=True):
        size = ezdxf.readfile(sample[0] / "sheets" / f"{name}.dxf").header["$LIMMAX"]
        assert (page.mediabox.width, page.mediabox.height) == pytest.approx([mm * 72 / 25.4 for mm in size[:2]])
        assert "WELDS FOR ONE ASSEMBLY" in page.extract_text()
        assert not page.images


def test_the_schedules_agree_and_total_the_length_and_the_weld_metal(sample):
    folder, data = sample
    welds = scenes.welds_of(data)
    heading, *rows, total = openpyxl.load_workbook(folder / "schedule.xlsx").active.values
    with (folder / "schedule.csv").open(encoding="utf-8-sig") as file:
        assert [row[0] for row in csv.reader(file)] == [row[0] for row in (heading, *rows, total)]
    total = dict(zip(heading, total, strict=True))
    assert (total["count"], total["total length [mm]"]) == (
        len(welds),
        pytest.approx(sum(weld["length"] for weld in welds), abs=2),
    )
    by_mark = {row[0]: dict(zip(heading, row, strict=True)) for row in rows}
    assert total["weld metal [kg]"] == pytest.approx(sum(row["weld metal [kg]"] for row in by_mark.values()))
    for weld in (weld for weld in welds if weld["leg"] and weld["angle"] == 90):
        row = by_mark[weld["mark"]]
        assert row["weld metal [kg]"] == pytest.approx(
            row["count"] * weld["length"] * weld["leg"] ** 2 / 2 * 7.85e-6, abs=0.001
        )


def test_the_report_shows_each_sheet_before_its_checks(sample):
    sections = (sample[0] / "report.html").read_text(encoding="utf-8").split('<section class="assembly">')[1:]
    assert [section.index("<svg") < section.index("Detailing") for section in sections] == [True] * 3


def test_the_same_input_gives_the_same_bytes(sample, portal, tmp_path):
    for file in weldbim.detail(portal, tmp_path).files:
        assert file.read_bytes() == (sample[0] / file.relative_to(tmp_path)).read_bytes(), file.name


@pytest.mark.parametrize("mark", MARKS)
def test_a_mark_stays_that_text_everywhere(write_ifc, tmp_path, mark):
    pieces = [replace(piece, assembly=mark) for piece in (scenes.base(), replace(scenes.stem(), mark=mark))]
    data = weldbim.detail(write_ifc(pieces), tmp_path).data
    assert data["parts"][1]["mark"] == mark
    assert review(tmp_path, data) == []
    (sheet,) = tmp_path.glob("sheets/*.dxf")
    space = ezdxf.readfile(sheet).modelspace()
    assert mark in {text.plain_text() for text in space.query("TEXT")}
    assert space.query('INSERT[layer=="TITLE-BLOCK"]')[0].get_attrib("DRAWING").plain_text() == mark
    assert mark in pypdf.PdfReader(tmp_path / "drawings.pdf").pages[0].extract_text()
    cell = openpyxl.load_workbook(tmp_path / "schedule.xlsx").active["C2"]
    assert (cell.value, cell.data_type) == (mark, "s")
    with (tmp_path / "schedule.csv").open(encoding="utf-8-sig") as file:
        assert next(csv.DictReader(file))["part"] == ("'" + mark if mark.startswith("=") else mark)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert mark in {html.unescape(text) for text in re.findall(r"<text[^>]*>([^<]*)", page)}
    assert f"{mark} to base" in html.unescape(re.sub(r"<[^>]+>", "", page))
