"""What the commands and the panel's buttons do."""

from __future__ import annotations

import time
from pathlib import Path
from typing import TYPE_CHECKING, Any, Sequence

import FreeCAD

from weldbim_freecad.changes import Target, earlier_change, save_change, take_back
from weldbim_freecad.errors import Refusal
from weldbim_freecad.files import JobFiles, choose_forces, forces_of, saved_files
from weldbim_freecad.gui import view
from weldbim_freecad.gui.dialogs import SettingsDialog, WeldDialog, ask_for_forces
from weldbim_freecad.gui.qt import QtCore, open_file
from weldbim_freecad.outcome import counted, weld_words
from weldbim_freecad.pieces import lies_within
from weldbim_freecad.process import Progress
from weldbim_freecad.run import PAUSE, Run
from weldbim_freecad.settings_file import SettingsFile

if TYPE_CHECKING:
    from weldbim_freecad.gui.panel import Panel

SLICE = 0.1  # seconds of work between two turns of the window
ONLY_HERE = "Like assemblies stay as they are, so this one gets a sheet of its own."


class Tasks:
    """Carries out the user's commands on the active document. One run goes on at a time."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._run: Run | None = None
        self._timer = QtCore.QTimer(panel)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._advance)

    @property
    def busy(self) -> bool:
        """Whether a run is going on."""
        return self._run is not None

    def do(self, method: str) -> None:
        """Call one of the methods below, and show a refusal on the panel."""
        self._panel.say("")
        try:
            getattr(self, method)()
        except Refusal as refusal:
            self._panel.say(str(refusal), is_refusal=True)

    def check(self) -> None:
        """Check the whole document."""
        self._start(())

    def selection(self) -> None:
        """Check the selected objects."""
        routes = view.selected_routes()
        if not routes:
            raise Refusal("No steel is selected. Select the parts, or the containers that hold them.")
        self._start(routes)

    def drawings(self) -> None:
        """Draw what was last checked, or else the whole document."""
        saved_files(FreeCAD.ActiveDocument)
        self._start(self._panel.outcome.get("scope", ()), drawings=True)

    def forces(self) -> None:
        """Ask for a file of forces, and check against it."""
        document = FreeCAD.ActiveDocument
        start = str(forces_of(document) or Path(document.FileName).parent)
        if chosen := ask_for_forces(self._panel, start):
            choose_forces(document, Path(chosen))
            self._again()

    def no_forces(self) -> None:
        """Check with no forces."""
        choose_forces(FreeCAD.ActiveDocument, None)
        self._again()

    def settings(self) -> None:
        """Show the settings, and bring any welds up to date with them."""
        files = JobFiles.beside(FreeCAD.ActiveDocument)
        dialog = SettingsDialog(self._panel, SettingsFile(files.settings) if files else None)
        if dialog.ask():
            dialog.save()
            if self._panel.outcome:
                self._again()

    def change(self) -> None:
        """Change the joint or the weld that is chosen on the panel."""
        path, (joint, weld) = self._settings_path(), self._panel.chosen()
        target = Target.of(self._panel.outcome, joint, weld)
        subject = f"All the welds of {target.name}."
        if weld:
            subject = f"{weld['mark']} (now {weld_words(weld)}), with any others on that face of the wall."
        if len(self._like_joints(joint)) > 1:
            subject += f" {ONLY_HERE}"
        dialog = WeldDialog(self._panel, "Change welds", subject, earlier_change(path, target))
        if dialog.ask():
            save_change(path, target, dialog.override_keys())
            self._again()

    def remove(self) -> None:
        """Take away the joint or the weld that is chosen on the panel."""
        save_change(self._settings_path(), Target.of(self._panel.outcome, *self._panel.chosen()), {"action": "remove"})
        self._again()

    def add(self) -> None:
        """Weld the two parts that are selected, or those of the place that is chosen for review."""
        path, outcome, routes = self._settings_path(), self._panel.outcome, view.selected_routes()
        parts = self._panel.parts_in_review() or [
            part for part, way in outcome["routes"].items() if any(lies_within(way, route) for route in routes)
        ]
        if len(parts) != 2:
            raise Refusal(f"The selection has {counted(len(parts), 'part')}. Select the two that are to be welded.")
        target = Target.between(outcome, parts)
        dialog = WeldDialog(self._panel, "Add a weld", f"Weld {target.name}, wherever they touch.", {})
        if dialog.ask():
            save_change(path, target, {"action": "add", **dialog.override_keys()})
            self._again()

    def take_back(self) -> None:
        """Undo the change that is chosen on the panel."""
        take_back(self._settings_path(), self._panel.changes.chosen())
        self._again()

    def open_sheet(self) -> None:
        """Open the file that is chosen on the panel."""
        path = self._panel.sheets.chosen()
        if path and not open_file(path):
            raise Refusal(f"{path}: no program on this computer opens it. Open drawings.pdf, or the folder.")

    def cancel(self) -> None:
        """Stop the run, and keep the old welds."""
        if self._run is not None:
            self._run.cancel()
            self._end()
            self._panel.say("Cancelled. The welds are as they were.")

    def forget(self, document: Any) -> None:
        """Stop the run of a document that is being closed."""
        if self._run is not None and self._run.document == document:
            self.cancel()

    def _like_joints(self, joint: dict[str, Any]) -> list[dict[str, Any]]:
        mark = joint["welds"][0]["mark"]
        return [one for one in self._panel.outcome["joints"] if one["welds"][0]["mark"] == mark]

    def _settings_path(self) -> Path:
        return saved_files(FreeCAD.ActiveDocument).settings

    def _again(self) -> None:
        self._start(self._panel.outcome.get("scope", ()))

    def _start(self, scope: Sequence[Sequence[str]], *, drawings: bool = False) -> None:
        self._run = Run(FreeCAD.ActiveDocument, scope, drawings=drawings)
        self._panel.show_progress(Progress("Reading the document"))
        self._timer.start(0)

    def _advance(self) -> None:
        run, until = self._run, time.monotonic() + SLICE
        if run is None:
            return
        try:
            for progress in run.steps:
                if progress.waiting or time.monotonic() > until:
                    self._panel.show_progress(progress)
                    self._timer.start(int(1000 * PAUSE) if progress.waiting else 0)
                    return
        except Refusal as refusal:
            self._panel.say(str(refusal), is_refusal=True)
        except Exception as error:
            self._panel.say(f"The workbench stopped: {error}. The Report view has the details.", is_refusal=True)
            self._end()
            raise
        self._end()
        if run.drawings and run.data:
            self._panel.tabs.setCurrentWidget(self._panel.sheets)

    def _end(self) -> None:
        self._run = None
        self._panel.show_progress(None)
        self._panel.refresh()
