"""Uses the workbench in a real window, from the first check to the drawings, and returns what it saw."""

import time

import FreeCAD
import FreeCADGui
from steel import container, tee

from weldbim_freecad.gui import tasks
from weldbim_freecad.gui.panel import the_panel
from weldbim_freecad.gui.qt import QtCore, QtGui, QtWidgets


def wait():
    """Let the window run until the panel is free, and return the stages that it showed."""
    stages = []
    while True:
        QtWidgets.QApplication.processEvents()
        if not the_panel().tasks.busy:
            QtWidgets.QApplication.processEvents()
            return list(dict.fromkeys(stages))
        stages.append(the_panel().stage.text())
        time.sleep(0.02)


def answer(fill):
    """Fill in and accept the next dialog."""

    def accept():
        dialog = QtWidgets.QApplication.activeModalWidget()
        try:
            fill(dialog)
        finally:
            dialog.accept()

    QtCore.QTimer.singleShot(0, accept)


def press(name):
    button = the_panel().buttons[name]
    assert button.isVisible() and button.isEnabled(), name
    button.click()
    return wait()


def rows(tree):
    items = map(tree.topLevelItem, range(tree.topLevelItemCount()))
    return [[item.text(column) for column in range(tree.columnCount())] for item in items]


def click(tree, *path):
    the_panel().tabs.setCurrentWidget(tree)
    item = tree.topLevelItem(path[0])
    tree.setCurrentItem(None)
    tree.setCurrentItem(item.child(path[1]) if path[1:] else item)


def welds(document):
    return [
        {"y": round(one.Shape.BoundBox.Center.y), "size": one.Size.Value, "site": one.Site, "status": one.Status}
        | {"colour": one.ViewObject.ShapeColor[:3]}
        for one in document.Welds.Group
    ]


def selected():
    return sorted(one.Label for one in FreeCADGui.Selection.getSelection())


def first_check(document, seen):
    FreeCADGui.activateWorkbench("WeldsWorkbench")
    panel = the_panel()
    FreeCADGui.runCommand("Weldbim_Drawings")
    seen["unsaved"] = panel.message.text()
    steps = document.UndoCount
    FreeCADGui.runCommand("Weldbim_Check")
    seen |= {"stages": wait(), "first": welds(document), "joints": rows(panel.joints)}
    seen["steps"] = document.UndoCount - steps
    click(panel.joints, 0)
    camera = FreeCADGui.ActiveDocument.ActiveView.getCamera().split()
    seen |= {"picked": selected(), "height": float(camera[camera.index("height") + 1])}
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(document.Welds.Group[1])
    seen["found"] = panel.joints.chosen()
    click(panel.review, 0)
    seen["lit"] = selected()


def change_welds(document, seen):
    panel = the_panel()
    answer(lambda dialog: dialog.made.setCurrentIndex(dialog.made.findData("site")))
    press("add")
    seen["added"] = welds(document)
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(next(one for one in document.Welds.Group if not one.Site))
    answer(lambda dialog: dialog.leg.setValue(9))
    press("change")
    seen |= {"changed": welds(document), "changes": rows(panel.changes)}
    document.undo()
    wait()
    seen["undone"] = [welds(document), rows(panel.joints), panel.message.text()]


def load_and_draw(document, folder, seen):
    panel = the_panel()
    (folder / "forces.csv").write_text("part,end,case,N [kN]\na web,start,ULS,20\nb web,start,ULS,5000\n")
    tasks.ask_for_forces = lambda *_: str(folder / "forces.csv")
    FreeCADGui.runCommand("Weldbim_Forces")
    while panel.tasks.busy and "Starting" not in panel.stage.text():
        QtWidgets.QApplication.processEvents()
    press("cancel")
    seen["cancelled"] = [panel.message.text(), welds(document)]
    answer(lambda dialog: dialog.fields["default_grade"].setText("cheese"))
    FreeCADGui.runCommand("Weldbim_Settings")
    wait()
    seen["refused"] = [panel.message.text(), welds(document)]
    answer(lambda dialog: dialog.fields["default_grade"].setText("S275"))
    FreeCADGui.runCommand("Weldbim_Settings")
    press("cancel")
    press("drawings")
    seen |= {"loaded": welds(document), "worst_first": rows(panel.joints), "sheets": rows(panel.sheets)}

    class Opener(QtCore.QObject):
        @QtCore.Slot(QtCore.QUrl)
        def open(self, url):
            seen["opened"] = url.toLocalFile()

    opener = Opener()
    QtGui.QDesktopServices.setUrlHandler("file", opener, "open")
    click(panel.sheets, 0)
    press("open_sheet")


def main(folder):
    document, seen = FreeCAD.newDocument(), {}
    tee(document, "a", inside=container(document, "A1"))
    tee(document, "b", (0, 1000, 0))
    document.recompute()
    first_check(document, seen)
    document.saveAs(str(folder / "tees.FCStd"))
    change_welds(document, seen)
    load_and_draw(document, folder, seen)
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(document.Part)
    FreeCADGui.runCommand("Weldbim_CheckSelection")
    wait()
    seen["selection"] = welds(document)
    FreeCADGui.runCommand("Weldbim_Check")
    FreeCAD.closeDocument(document.Name)
    wait()
    return seen | {"closed": rows(the_panel().joints)}
