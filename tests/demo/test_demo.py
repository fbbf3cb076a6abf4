import csv
import io
import json
import shlex
from math import cos, radians, sin, tan

import numpy as np
import pytest
from typer.testing import CliRunner

import weldbim
from weldbim.cli import app
from weldbim.demo.files import write_demo
from weldbim.demo.forces import forces_csv


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """The folder, what the command printed, and its welds.json."""
    folder = tmp_path_factory.mktemp("demo") / "my demo"
    done = CliRunner().invoke(app, ["demo", str(folder)])
    assert done.exit_code == 0, done.output
    return folder, done.stdout, json.loads((folder / "out" / "welds.json").read_text(encoding="utf-8"))


def test_the_demo_has_many_kinds_of_connection_and_they_pass(demo):
    _, _, data = demo
    statuses = [joint["status"] for joint in data["joints"]]
    assert "fail" not in statuses
    assert statuses.count("pass") >= 0.9 * len(statuses)
    drawn = {"base plate", "end plate", "fin plate", "stiffener", "haunch", "gusset", "cleat", "lap", "bracket"}
    assert {joint["connection"] for joint in data["joints"]} == drawn
    assert data["skipped"] == []


def test_the_demo_names_files_that_it_wrote_and_a_command_for_them(demo):
    folder, printed, _ = demo
    for name in ("review.html", "drawings.pdf", "parts.pdf", "report.html"):
        assert str(folder / "out" / name) in printed
        assert (folder / "out" / name).stat().st_size
    assert (folder / "out" / "nc" / "c1.nc1").is_file()
    model, forces = str(folder / "portal_frame.ifc"), str(folder / "forces.csv")
    assert shlex.split(printed.splitlines()[-1]) == ["weldbim", "check", model, "--loads", forces]


def test_an_override_settles_the_one_review_entry(demo, tmp_path):
    folder, _, data = demo
    (entry,) = data["review"]
    assert entry["kind"] == "different-assemblies"
    assert entry["places"][0]["where"].startswith("A/2")
    settings = tmp_path / "weldbim.toml"
    settings.write_text('[[override]]\nparts = ["a1", "c1"]\nsite = true\n')
    settled = weldbim.check(folder / "portal_frame.ifc", loads=folder / "forces.csv", settings=settings).data
    assert settled["review"] == []
    assert len(settled["joints"]) == len(data["joints"]) + 1


def test_writing_the_demo_again_changes_nothing(demo):
    folder, _, _ = demo
    before = {path: path.stat().st_mtime_ns for path in folder.iterdir()}
    write_demo(folder)
    assert {path: path.stat().st_mtime_ns for path in folder.iterdir()} == before


@pytest.mark.parametrize("name", ["portal_frame.ifc", "forces.csv", "sketch.dxf", "template.dxf"])
def test_a_users_file_of_the_same_name_stops_the_demo(tmp_path, name):
    (tmp_path / name).write_text("mine")
    done = CliRunner().invoke(app, ["demo", str(tmp_path)])
    assert done.exit_code == 2
    assert f"{name}: it is there already" in done.output
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "mine"}


def test_the_gravity_forces_agree_with_virtual_work():
    # 2 kN/m² on a 5 m bay. The thrust is the sum of M0 y / I over the sum of y² / I, along half the frame.
    load, pitch = 10, radians(8)
    x = (np.arange(1000) + 0.5) * 6 / 1000
    y, step = 4.5 + x * tan(pitch), 6 / 1000 / cos(pitch)
    free_moment = load * x * (12 - x) / 2
    thrust = (free_moment * y).sum() * step / 11_770 / ((y**2).sum() * step / 11_770 + 4.5**3 / 3 / 23_130)
    table = list(csv.reader(io.StringIO(forces_csv().decode())))
    rows = {(part, end): list(map(float, forces)) for part, end, case, *forces in table if case == "Gravity"}
    assert rows["c1", "start"] == pytest.approx([-60, thrust, 0], abs=0.06)
    axial, shear, moment = rows["r1", "start"]
    assert shear * cos(pitch) - axial * sin(pitch) == pytest.approx(60, abs=0.1)
    assert moment == pytest.approx(-4.5 * thrust, abs=0.06)
    assert rows["r1", "end"][2] == pytest.approx(180 - thrust * (4.5 + 6 * tan(pitch)), abs=0.06)
