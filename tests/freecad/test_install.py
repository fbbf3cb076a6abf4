"""Installing the add-on, and what it may import."""

import ast
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from typer.testing import CliRunner

import weldbim
import weldbim_freecad
from weldbim.cli import app
from weldbim.cli.install import user_folders

FREECAD = {"FreeCAD", "FreeCADGui", "Part", "MeshPart", "PySide", "nativeifc"}


def install(home, host="freecad"):
    return CliRunner().invoke(app, ["install", host], env={"FREECAD_USER_HOME": str(home), "FREECAD_USER_DATA": None})


@pytest.mark.parametrize(
    ("platform", "variable", "expected"),
    [
        ("linux", "", ".local/share/FreeCAD"),
        ("linux", "XDG_DATA_HOME", "set/FreeCAD"),
        ("win32", "APPDATA", "set/FreeCAD"),
        ("darwin", "", "Library/Application Support/FreeCAD"),
        ("darwin", "FREECAD_USER_HOME", "set"),
    ],
)
def test_each_version_gets_the_add_on(tmp_path, platform, variable, expected):
    base, environment = tmp_path / expected, {variable: str(tmp_path / "set")}
    assert user_folders(environment, platform, tmp_path) == [base]
    for name in ("v1-1", "videos"):
        (base / name).mkdir(parents=True)
    assert user_folders(environment, platform, tmp_path) == [base, base / "v1-1"]


def test_installing_again_replaces_only_our_files(tmp_path):
    assert install(tmp_path).exit_code == 0
    folder = tmp_path / "Mod" / "weldbim"
    record = json.loads((folder / "installed.json").read_text())
    (folder / "installed.json").write_text(json.dumps(record | {"files": [*record["files"], "old.py"]}))
    for name in ("old.py", "notes.txt", "InitGui.py"):
        (folder / name).write_text("before")
    assert str(folder) in install(tmp_path).stdout
    assert [path.name for path in folder.glob("*.*") if path.read_text() == "before"] == ["notes.txt"]
    assert ElementTree.parse(folder / "package.xml").findtext("{*}version") == weldbim.__version__


def test_another_program_is_refused(tmp_path):
    done = install(tmp_path, "revit")
    assert (done.exit_code, "Give freecad" in done.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_the_add_on_needs_only_python_3_8_and_freecad():
    imported = set()
    for path in Path(weldbim_freecad.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 8))):
            if isinstance(node, ast.Import):
                imported |= {one.name for one in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module)
    assert {name.split(".")[0] for name in imported} - sys.stdlib_module_names == FREECAD | {"weldbim_freecad"}
