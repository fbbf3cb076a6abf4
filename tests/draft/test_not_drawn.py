"""An assembly that cannot be drawn is listed, and the rest of the job is issued."""

import csv

import ezdxf
import pytest
from ifc_writer import Piece, rectangle

import weldbim
from weldbim.errors import WeldbimError
from weldbim.pipeline import drawing


def tees():
    return [
        piece
        for number, (mark, thickness) in enumerate((("T1", 10), ("T2", 12)))
        for piece in (
            Piece("base", rectangle(300, 300), 20, (1000 * number, 0, -20), assembly=mark),
            Piece(f"stem{number}", rectangle(200, thickness), 150, (1000 * number, 0, 0), assembly=mark),
        )
    ]


def fail_on(monkeypatch, marks, error):
    real = drawing.draw_sheets

    def draw_sheets(assembly, *arguments):
        if assembly.mark in marks:
            raise error
        return real(assembly, *arguments)

    monkeypatch.setattr(drawing, "draw_sheets", draw_sheets)


@pytest.mark.parametrize("error", [WeldbimError("There is no room."), IndexError("out of range"), MemoryError()])
def test_an_assembly_that_cannot_be_drawn_is_listed(write_ifc, tmp_path, monkeypatch, error):
    fail_on(monkeypatch, {"T2"}, error)
    data = weldbim.detail(write_ifc(tees()), tmp_path).data
    assert [file.name for file in tmp_path.glob("sheets/*")] == ["T1.dxf"]
    (entry,) = (one for one in data["review"] if one["kind"] == "not-drawn")
    assert entry["reason"].startswith("T2 could not be drawn, so its welds are in the schedule but on no sheet.")
    assert entry["reason"] in data["notices"]
    with (tmp_path / "schedule.csv").open(encoding="utf-8-sig") as schedule:
        assert {"T1", "T2"} <= {row["assembly"] for row in csv.DictReader(schedule)}


@pytest.mark.parametrize("only", [(), ["T2"]])
def test_its_earlier_sheet_is_withdrawn_from_the_folder_and_the_set(write_ifc, tmp_path, monkeypatch, only):
    model, folder, drawing_set = write_ifc(tees()), tmp_path / "out", tmp_path / "set.dxf"
    ezdxf.new().saveas(drawing_set)
    weldbim.detail(model, folder, into=drawing_set)
    fail_on(monkeypatch, {"T2"}, ValueError("no"))
    weldbim.detail(model, folder, into=folder / "set.dxf", assemblies=only)
    assert [file.name for file in folder.glob("sheets/*")] == ["T1.dxf"]
    assert (folder / "superseded" / "T2_rev_A.dxf").is_file()
    assert {"T1", "T2"} & set(ezdxf.readfile(folder / "set.dxf").layouts.names()) == {"T1"}


def test_a_wrong_sheet_size_still_refuses_the_job(write_ifc, tmp_path):
    (tmp_path / "office.toml").write_text('sheet = "B7"', encoding="utf-8")
    with pytest.raises(weldbim.InputError, match="B7"):
        weldbim.detail(write_ifc(tees()), tmp_path / "out", settings=tmp_path / "office.toml")
