"""One run, from the document to the welds on it, in small steps so that a window stays alive."""

from __future__ import annotations

import contextlib
import tempfile
import time
from pathlib import Path
from typing import Any, Generator, Sequence

import FreeCAD

from weldbim_freecad import welds
from weldbim_freecad.errors import Refusal
from weldbim_freecad.export import export
from weldbim_freecad.files import JobFiles, forces_of, saved_files
from weldbim_freecad.outcome import outcome_of
from weldbim_freecad.process import Process, Progress, program
from weldbim_freecad.weld_meshes import read_obj

PAUSE = 0.05  # seconds between looks at weldbim


def preferences() -> Any:
    """Return the add-on's group of FreeCAD's parameters. Its `Program` is the path of weldbim, if one is chosen."""
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/weldbim")


class Run:
    """A check of a document, with or without its drawings. No object changes until the last step."""

    def __init__(self, document: Any, scope: Sequence[Sequence[str]] = (), *, drawings: bool = False) -> None:
        """`scope` has the route to each object that is to be taken. With none, the whole document is."""
        self.document, self.drawings = document, drawings
        self._scope = scope
        self.data: dict[str, Any] = {}
        self.steps = self._steps()

    def to_the_end(self) -> dict[str, Any]:
        """Take every step, and return the content of welds.json."""
        with contextlib.closing(self.steps):
            for progress in self.steps:
                if progress.waiting:
                    time.sleep(PAUSE)
        return self.data

    def cancel(self) -> None:
        """Stop weldbim, and leave the document as it is."""
        self.steps.close()

    def _steps(self) -> Generator[Progress, None, None]:
        with tempfile.TemporaryDirectory(prefix="weldbim") as name:
            scratch = Path(name)
            files = saved_files(self.document) if self.drawings else JobFiles.beside(self.document)
            files = files or JobFiles(scratch, self.document.Name)
            exported = yield from export(self.document, self._scope, files.model)
            data = yield from self._ask_weldbim(files, scratch)
            meshes = read_obj((scratch / "welds.obj").read_text(encoding="utf-8"))
        joints = [joint for joint in data["joints"] for _ in joint["welds"]]
        if len(meshes) != len(joints):
            raise Refusal("weldbim's meshes do not match its welds. Run `weldbim install freecad` again.")
        shapes: list[tuple[str, Any]] = []
        known = {key: one.Shape for key, one in welds.shown_welds(self.document).items()}
        for bodies, joint in zip(meshes, joints):
            yield Progress("Shaping the welds", len(shapes), len(meshes))
            key = welds.shape_key(bodies, joint)
            shapes.append((key, known[key] if key in known else welds.shape_of(bodies)))
        yield Progress("Showing the welds")
        outcome = outcome_of(data, routes=exported.routes, notices=exported.notices, scope=self._scope)
        welds.show(self.document, outcome, shapes)
        for notice in exported.notices:
            FreeCAD.Console.PrintMessage(f"weldbim: {notice}\n")
        self.data = data

    def _ask_weldbim(self, files: JobFiles, scratch: Path) -> Generator[Progress, None, dict[str, Any]]:
        words = ["detail" if self.drawings else "check", files.model]
        if self.drawings:
            words += ["-o", files.drawings(of_selection=bool(self._scope))]
        if self.drawings and self._scope:
            words.append("--replace-job")
        if forces := forces_of(self.document):
            words += ["--loads", forces]
        words += ["--json", "--progress", "--obj-out", scratch / "welds.obj"]
        start = program(preferences().GetString("Program"))
        process = Process([*start, *map(str, words)], folder=files.folder, scratch=scratch)
        try:
            while process.running:
                yield process.progress()
        finally:
            process.stop()
        return process.result()
