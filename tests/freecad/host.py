"""Running a script in FreeCAD, with the add-on installed in a new user folder.

WELDBIM_FREECAD names the folder of another FreeCAD's programs, to be tested in place of the one on the path.
"""

import json
import os
import subprocess
from pathlib import Path

from typer.testing import CliRunner

from tests.programs import needs
from weldbim.cli import app

SCRIPTS = Path(__file__).parent / "inside"
# FreeCAD's own exit status tells nothing, so what the script saw, or its fault, goes into a file.
RUNNER = """
import json, os, sys, traceback
sys.dont_write_bytecode = True
sys.path.insert(0, {scripts!r})
def finish(work):
    try:
        seen = work()
    except BaseException:
        seen = dict(fault=traceback.format_exc())
    with open({answer!r}, "w") as stream:
        json.dump(seen, stream)
    os._exit(0)
def work():
    import pathlib, {module}
    return {module}.main(pathlib.Path({folder!r}))
if {window}:
    from PySide import QtCore
    QtCore.QTimer.singleShot(0, lambda: finish(work))
else:
    finish(work)
"""
# The Start page needs a web view, which does not run as root.
PREFERENCES = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText>
<FCBool Name="ShowSplasher" Value="0"/></FCParamGroup>
<FCParamGroup Name="Mod"><FCParamGroup Name="Start"><FCBool Name="ShowOnStartup" Value="0"/>
<FCBool Name="Migration2024Complete" Value="1"/></FCParamGroup></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


def program(name):
    folder = os.environ.get("WELDBIM_FREECAD")
    return needs(str(Path(folder, name)) if folder else name)


def run_in_freecad(module, folder, *, window=False, scripts=SCRIPTS):
    """Return what `main(folder)` of a script returns."""
    words = [program("freecadcmd")]
    home, script, answer = folder / "user", folder / "runner.py", folder / "answer.json"
    if window:
        words = [needs("xvfb-run"), "-a", "-s", "-screen 0 1400x850x24", program("freecad"), "-u", home / "user.cfg"]
    own = {"FREECAD_USER_HOME": str(home), "FREECAD_USER_DATA": "", "WELDBIM_PROCESSES": "1"}
    assert CliRunner().invoke(app, ["install", "freecad"], env=own).exit_code == 0
    (home / "user.cfg").write_text(PREFERENCES)
    paths = {"scripts": str(scripts), "answer": str(answer), "folder": str(folder)}
    script.write_text(RUNNER.format(module=module, window=window, **paths), encoding="utf-8")
    environment = os.environ | own | {"QT_QPA_PLATFORM": "xcb", "PYTHONPATH": "", "PYTHONUTF8": "1"}
    environment = {name: value for name, value in environment.items() if value}
    done = subprocess.run([*words, script], env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=600)
    printed = done.stderr.decode(errors="replace")
    assert answer.exists(), printed
    seen = json.loads(answer.read_text())
    assert "fault" not in seen, f"{seen['fault']}\n{printed}"
    return seen | {"printed": printed}
