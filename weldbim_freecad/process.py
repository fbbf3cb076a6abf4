"""Starting weldbim, following it, and stopping it."""

from __future__ import annotations

import contextlib
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple, Sequence

from weldbim_freecad.errors import Refusal

RECORD = Path(__file__).parents[1] / "installed.json"
REFUSED = 2  # weldbim's exit status
# FreeCAD sets these for its own Python and libraries, which are not weldbim's.
HOST_VARIABLES = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "DYLD_FALLBACK_LIBRARY_PATH")
NOT_FOUND = "Run `weldbim install freecad` again, or choose the program in the workbench's settings."
_PROGRESS = re.compile(r"^Progress: (.*?)(?: \((\d+)/(\d+)\))?\n", re.MULTILINE)
# Runs the weldbim that made the install, wherever that lies.
_START = "import sys; sys.path[0] = sys.argv.pop(1); from weldbim.cli import app; app(prog_name='weldbim')"


class Progress(NamedTuple):
    """How far a run has come. `total` is 0 where that is not known."""

    stage: str
    done: int = 0
    total: int = 0
    waiting: bool = False  # weldbim is at work, and the add-on has nothing to do


def program(chosen: str = "") -> list[str]:
    """Return the words that start weldbim: the user's choice, the one that installed the add-on, or one on the path."""
    if chosen:
        return [chosen]
    with contextlib.suppress(OSError, ValueError, KeyError):
        record = json.loads(RECORD.read_bytes())
        if Path(record["python"]).is_file():
            return [record["python"], "-c", _START, record["packages"]]
    found = shutil.which("weldbim")
    if found is None:
        raise Refusal(f"weldbim cannot be found. {NOT_FOUND}")
    return [found]


class Process:
    """One run of weldbim. What it prints goes to files, so that it never waits for a reader."""

    def __init__(self, words: Sequence[str], *, folder: Path, scratch: Path) -> None:
        self._output, self._messages = scratch / "stdout", scratch / "stderr"
        environment = {name: value for name, value in os.environ.items() if name not in HOST_VARIABLES}
        try:
            with self._output.open("wb") as output, self._messages.open("wb") as messages:
                self._child = subprocess.Popen(
                    words,
                    cwd=folder,
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=messages,
                    start_new_session=True,  # so that its workers can be stopped with it
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as error:
            raise Refusal(f"{words[0]}: cannot be started ({error.strerror}). {NOT_FOUND}") from None

    @property
    def running(self) -> bool:
        """Whether it has yet to end."""
        return self._child.poll() is None

    def progress(self) -> Progress:
        """Return the last step that it has told of."""
        stage, done, total = (_PROGRESS.findall(self._said()) or [("Starting weldbim", "", "")])[-1]
        return Progress(stage, int(done or 0), int(total or 0), waiting=True)

    def result(self) -> dict[str, Any]:
        """Return the content of welds.json, or raise `Refusal` with weldbim's own message."""
        status, said = self._child.wait(), _PROGRESS.sub("", self._said()).strip()
        if status in (0, 1):
            with contextlib.suppress(ValueError):
                return json.loads(self._output.read_bytes())
        if status == REFUSED and "weldbim: " in said:
            raise Refusal(said.split("weldbim: ", 1)[1])
        last = said.splitlines()[-1] if said else "It gave no message."
        raise Refusal(f"weldbim stopped with no result (status {status}): {last}")

    def stop(self) -> None:
        """End it and its workers, if it is still running."""
        if not self.running:
            return
        if sys.platform == "win32":
            words = ["taskkill", "/T", "/F", "/PID", str(self._child.pid)]
            subprocess.run(words, capture_output=True, creationflags=subprocess.CREATE_NO_WINDOW)
        else:
            os.killpg(self._child.pid, signal.SIGKILL)
        self._child.wait()

    def _said(self) -> str:
        return self._messages.read_text(encoding="utf-8", errors="replace")
