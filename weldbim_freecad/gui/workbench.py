"""The Welds workbench and its commands."""

from __future__ import annotations

from typing import Any, NamedTuple

import FreeCAD
import FreeCADGui

from weldbim_freecad.gui.qt import icon_path


class Command(NamedTuple):
    """A command of the menu and the toolbar. `method` names its icon too, and is that of the panel's `Tasks`."""

    name: str
    method: str
    text: str
    tip: str


COMMANDS = (
    Command("Weldbim_Check", "check", "Find and check welds", "Find, size and check the welds of all visible solids"),
    Command(
        "Weldbim_CheckSelection", "selection", "Check the selection", "Find the welds of the selected objects only"
    ),
    Command("Weldbim_Drawings", "drawings", "Make drawings", "Write the sheets, the schedule and the report"),
    Command("Weldbim_Forces", "forces", "Choose forces...", "Choose the table of forces to check the welds against"),
    Command("Weldbim_Settings", "settings", "Settings...", "Choose the design code, the grade and the title block"),
)


class _FreeCADCommand:
    """A command, with the methods that FreeCAD calls."""

    def __init__(self, command: Command) -> None:
        self._command = command

    def GetResources(self) -> dict[str, str]:
        command = self._command
        # FreeCAD would otherwise wrap the command in a step of undo of its own.
        kind = {"CmdType": "NoTransaction"}
        return {"MenuText": command.text, "ToolTip": command.tip, "Pixmap": icon_path(command.method), **kind}

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not _panel().tasks.busy

    def Activated(self) -> None:
        _panel().show()
        _panel().tasks.do(self._command.method)


class WeldsWorkbench(FreeCADGui.Workbench):
    """The workbench, with the methods that FreeCAD calls."""

    MenuText = "Welds"
    ToolTip = "Find, size and check welds, and draw the shop sheets"
    Icon = icon_path("welds")

    def Initialize(self) -> None:
        for command in COMMANDS:
            FreeCADGui.addCommand(command.name, _FreeCADCommand(command))
        names = [command.name for command in COMMANDS]
        self.appendToolbar("Weld tools", names)
        self.appendMenu("We&lds", names)

    def Activated(self) -> None:
        _panel().show()

    def Deactivated(self) -> None:
        if not _panel().tasks.busy:
            _panel().hide()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    """Add the workbench to FreeCAD's list."""
    FreeCADGui.addWorkbench(WeldsWorkbench())


def _panel() -> Any:
    from weldbim_freecad.gui.panel import the_panel

    return the_panel()
