"""Runs in FreeCAD for freecad_picture.py: builds the portal frame, checks it, and takes a picture of the window."""

import json
import time
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
import Part
from FreeCAD import Vector

from weldbim_freecad.files import choose_forces
from weldbim_freecad.gui import view
from weldbim_freecad.gui.panel import the_panel
from weldbim_freecad.gui.qt import QtWidgets

CUTTER = 20_000.0  # mm: the radius and the length of a cylinder that takes the end off a member


def build(document: Any, pieces: list[dict[str, Any]]) -> None:
    containers = {}
    for piece in pieces:
        if piece["assembly"] not in containers:
            container = containers[piece["assembly"]] = document.addObject("App::Part", "Part")
            container.Label = piece["assembly"].split("#")[0]
            container.addProperty("App::PropertyString", "Grade").Grade = "E250"
        wires = [Part.makePolygon([Vector(*point) for point in ring]) for ring in piece["rings"]]
        shape = Part.makeFace(wires, "Part::FaceMakerBullseye").extrude(Vector(*piece["sweep"]))
        for point, way in piece["cuts"]:
            shape = shape.cut(Part.makeCylinder(CUTTER, CUTTER, Vector(*point), Vector(*way)))
        one = containers[piece["assembly"]].newObject("Part::Feature", "Solid")
        one.Label = piece["mark"]
        shape.translate(-Vector(*piece["origin"]))
        one.Shape = Part.makeCompound([shape])
        one.Placement.Base = Vector(*piece["origin"])
    document.recompute()


def wait(seconds: float) -> None:
    until = time.monotonic() + seconds
    while the_panel().tasks.busy or time.monotonic() < until:
        QtWidgets.QApplication.processEvents()
        time.sleep(0.02)


def main(folder: Path) -> dict[str, str]:
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document").SetBool("DuplicateLabels", True)
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View").SetBool("Gradient", False)
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/View").SetUnsigned("BackgroundColor", 0xF4F6F8FF)
    document = FreeCAD.newDocument("frame")
    build(document, json.loads((folder / "frame.json").read_text()))
    document.saveAs(str(folder / "frame.FCStd"))
    choose_forces(document, folder / "forces.csv")
    FreeCADGui.activateWorkbench("WeldsWorkbench")
    FreeCADGui.ActiveDocument.ActiveView.setCameraOrientation(FreeCAD.Rotation(125, 0, 62).Q)
    FreeCADGui.runCommand("Weldbim_Check")
    wait(1)
    joints = the_panel().joints
    joints.setCurrentItem(joints.topLevelItem(0))
    window = FreeCADGui.getMainWindow()
    for dock in window.findChildren(QtWidgets.QDockWidget):
        dock.setVisible(dock is the_panel())
    window.showNormal()
    window.setGeometry(0, 0, 1200, 760)
    FreeCADGui.Selection.clearSelection()
    view.zoom_to(document, (0, 120, 260), 750)
    wait(2)
    QtWidgets.QApplication.primaryScreen().grabWindow(0, 0, 0, 1200, 760).save(str(folder / "window.png"))
    return {"totals": the_panel().totals.text()}
