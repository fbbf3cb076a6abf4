"""A run tells how far it has come, and only to those who can use that."""

import contextlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

import weldbim
from tests import scenes
from weldbim.cli import app


@pytest.fixture(scope="module")
def model(write_ifc):
    return str(write_ifc(scenes.pipe()))


def test_another_program_can_follow_the_steps_and_still_read_the_json(model, tmp_path):
    run = CliRunner().invoke(app, ["detail", model, "-o", str(tmp_path), "--json", "--progress"])
    steps = [line for line in run.stderr.splitlines() if line.startswith("Progress: ")]
    assert steps[0] == "Progress: Reading the input"
    assert {"Progress: Finding the joints (1/1)", "Progress: Drawing the assemblies (1/1)"} <= set(steps)
    assert len(json.loads(run.stdout)["joints"]) == 1


def test_a_log_gets_no_progress(model):
    assert "Finding the joints" not in CliRunner().invoke(app, ["check", model]).output


def test_a_terminal_gets_a_bar(model):
    pty = pytest.importorskip("pty", reason="Windows has no pseudo-terminals", exc_type=ImportError)
    screen, terminal = pty.openpty()
    environment = os.environ | {"PYTHONPATH": str(Path(weldbim.__file__).parents[1]), "TERM": "xterm"}
    command = [sys.executable, "-m", "weldbim", "check", model]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env=environment):
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):  # how Linux says that the other end has closed
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert b"Finding the joints" in shown and b"100%" in shown
