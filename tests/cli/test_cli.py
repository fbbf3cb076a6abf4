import csv
import inspect
import json
import re
import subprocess
import sys

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import weldbim
from tests import scenes
from tests.red_pen import Drawing, review
from weldbim.cli import app
from weldbim.design.codes import CODES


def run(*arguments):
    return subprocess.run(
        [sys.executable, "-m", "weldbim", *map(str, arguments)], capture_output=True, encoding="utf-8"
    )


def test_the_sample_from_model_to_sheets(portal, tmp_path):
    before = portal.read_bytes()
    done = run("detail", portal, "-o", tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert portal.read_bytes() == before
    data = json.loads((tmp_path / "welds.json").read_text(encoding="utf-8"))
    assert review(tmp_path, data) == []
    quantities = {sheet.stem: Drawing(sheet).title["QUANTITY"] for sheet in tmp_path.glob("sheets/*.dxf")}
    # Columns: 8 at the base and 24 on stiffeners, then 8 for the bracing or 2 for the bracket. A rafter has 17 on its
    # end plates, 10 on its haunch and 6 on its cleats.
    assert len(scenes.welds_of(data)) == 40 + 34 + 2 * 33
    assert quantities == {"C1": "1", "C2": "1", "R1": "2"}
    assert {4750, 500, 300} <= {printed for printed, _ in Drawing(tmp_path / "sheets" / "C1.dxf").dimensions()}
    with (tmp_path / "schedule.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["type"]]
    assert sum(float(row["total length [mm]"]) for row in rows) == pytest.approx(
        sum(w["length"] for w in scenes.welds_of(data)), abs=2
    )


def test_check_prints_a_table_or_json(write_ifc):
    model = write_ifc(scenes.tee())
    assert "stem to base  10 fillet" in run("check", model).stdout
    data = json.loads(run("check", model, "--json").stdout)
    assert (data["format"], data["code"], data["joints"][0]["welds"][0]["mark"]) == (1, "is800", "A-W1")


@pytest.mark.parametrize(
    ("name", "cause"), [("empty.ifc", "empty"), ("missing.ifc", "no such file"), ("model.dwg", "not read")]
)
def test_a_refused_input_exits_2_with_one_message_and_writes_nothing(tmp_path, name, cause):
    (tmp_path / "empty.ifc").touch()
    done = run("detail", tmp_path / name, "-o", tmp_path / "out")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert name in done.stderr
    assert cause in done.stderr
    assert not (tmp_path / "out").exists()


def test_an_output_folder_that_cannot_be_made_is_one_message(write_ifc, tmp_path):
    (tmp_path / "file").touch()
    done = run("detail", write_ifc(scenes.tee()), "-o", tmp_path / "file")
    assert done.returncode == 2
    assert "cannot be written" in done.stderr


def test_help_imports_no_heavy_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "weldbim", "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"ifcopenshell", "ezdxf", "shapely", "pydantic"}


def test_the_version_is_printed():
    done = CliRunner().invoke(app, ["--version"])
    assert (done.exit_code, done.stdout) == (0, f"weldbim {weldbim.__version__}\n")
    assert re.match(r"\d+\.\d+\.\d+", weldbim.__version__)


@pytest.mark.parametrize("name", ["check", "detail", "batch", "inspect"])
def test_every_keyword_has_a_flag(name):
    keywords = set(inspect.signature(getattr(weldbim, name)).parameters) - {"progress"}
    assert {flag.name for flag in get_command(app).commands[name].params} - {"progress"} == keywords | {"as_json"}


def test_the_help_lists_every_code():
    words = CliRunner().invoke(app, ["check", "--help"], terminal_width=200).stdout
    assert set(CODES) <= set(re.findall(r"[\w-]+", words))
