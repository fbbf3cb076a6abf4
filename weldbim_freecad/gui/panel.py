"""The docked panel, which shows the last run of the active document."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import FreeCAD
import FreeCADGui

from weldbim_freecad import welds
from weldbim_freecad.errors import Refusal
from weldbim_freecad.files import JobFiles, forces_of
from weldbim_freecad.gui import lists, view
from weldbim_freecad.gui.qt import Qt, QtCore, QtGui, QtWidgets, icon_path, plain_label
from weldbim_freecad.gui.tasks import Tasks
from weldbim_freecad.outcome import Record, summary
from weldbim_freecad.process import Progress
from weldbim_freecad.settings_file import SettingsFile

WIDTH, DETAILS_HEIGHT = 430, 125  # pixels
FIRST_STEP = "Open or model some steel, and press Find and check welds."
HINTS = (
    "Click a joint or a weld to see it on the model.",
    "Click an entry to see its parts, and what to do about it.",
    "These are saved as overrides in weldbim.toml, beside the document.",
    "Double-click a file to open it. The files are those of the last Make drawings.",
)
UNDONE = "These are the welds of an earlier run. What is under Changes still holds, and returns with the next run."
MESSAGE_STYLE = "color: #15181d; padding: 6px; background: {}; border-left: 4px solid {};"


@lru_cache(maxsize=None)
def the_panel() -> Panel:
    """Return the window's one panel."""
    window, panel = FreeCADGui.getMainWindow(), Panel()
    window.addDockWidget(Qt.RightDockWidgetArea, panel)
    window.resizeDocks([panel], [WIDTH], Qt.Horizontal)
    return panel


class Panel(QtWidgets.QDockWidget):
    """The totals, the progress of a run, four lists, and the words for the row that is chosen."""

    def __init__(self) -> None:
        super().__init__("Welds")
        self.setObjectName("WeldbimPanel")
        self.outcome: Record = {}
        self.tasks = Tasks(self)
        self.buttons: dict[str, Any] = {}  # by the method of `Tasks` that each calls
        self.totals, self.forces, self.message = plain_label(), plain_label(), plain_label()
        self.progress = QtWidgets.QProgressBar()
        self.stage = plain_label()
        self.joints, self.review = lists.Rows("Joint", "Weld", "Status"), lists.Rows("Entry")
        self.changes, self.sheets = lists.Rows("Change"), lists.Rows("What", "File")
        self.tabs, self.details = QtWidgets.QTabWidget(), QtWidgets.QPlainTextEdit()
        self._lay_out()
        self._follow_clicks()
        self._watcher = _Watcher(self)
        self.say("")
        self.show_progress(None)
        self.refresh()

    def _lay_out(self) -> None:
        body = QtWidgets.QWidget()
        column = QtWidgets.QVBoxLayout(body)
        starts = self._button("check", "Find and check welds"), self._button("drawings", "Make drawings")
        for button, icon in zip(starts, ("check", "drawings")):
            button.setIcon(QtGui.QIcon(icon_path(icon)))
        _add_row(column, *starts)
        _add_row(column, self.forces, self._button("forces", "Choose..."), self._button("no_forces", "Clear"), wide=1)
        column.addWidget(self.stage)
        _add_row(column, self.progress, self._button("cancel", "Cancel"), wide=1)
        column.addWidget(self.message)
        column.addWidget(self.totals)
        for rows in (self.joints, self.review, self.changes, self.sheets):
            self.tabs.addTab(rows, "")
        column.addWidget(self.tabs, 1)
        self.details.setReadOnly(True)
        self.details.setFixedHeight(DETAILS_HEIGHT)
        column.addWidget(self.details)
        edits = {"change": "Change...", "remove": "Remove", "add": "Add a weld...", "take_back": "Take back"}
        _add_row(column, *(self._button(*pair) for pair in edits.items()), self._button("open_sheet", "Open"))
        self.setWidget(body)

    def _button(self, method: str, text: str) -> Any:
        button = self.buttons[method] = QtWidgets.QPushButton(text)
        button.clicked.connect(lambda *_: self.tasks.do(method))
        return button

    def _follow_clicks(self) -> None:
        self.joints.currentItemChanged.connect(lambda *_: self._go_to_joint())
        self.review.currentItemChanged.connect(lambda *_: self._go_to_place())
        for rows in (self.changes, self.sheets):
            rows.currentItemChanged.connect(lambda *_: self.describe())
        self.tabs.currentChanged.connect(lambda *_: self.describe())
        self.sheets.itemActivated.connect(lambda *_: self.tasks.do("open_sheet"))
        QtWidgets.QApplication.instance().aboutToQuit.connect(self.tasks.cancel)

    def say(self, words: str, *, is_refusal: bool = False) -> None:
        """Show a message above the lists, or none."""
        self.message.setText(words)
        self.message.setStyleSheet(MESSAGE_STYLE.format(*("#fcefee", "#b3261e") if is_refusal else ("#eef0f3", "#555")))
        self.message.setVisible(bool(words))

    def show_progress(self, progress: Progress | None) -> None:
        """Show how far a run has come, or that none is going on."""
        for widget in (self.stage, self.progress, self.buttons["cancel"]):
            widget.setVisible(progress is not None)
        if progress is not None:
            self.stage.setText(f"{progress.stage}...")
            self.progress.setRange(0, progress.total)
            self.progress.setValue(progress.done)
        self._enable_buttons()

    def refresh(self) -> None:
        """Fill the panel from the active document, and keep the joint that was chosen."""
        document = FreeCAD.ActiveDocument
        was = self.chosen()[0]["parts"] if self.joints.chosen() else None
        for rows in (self.joints, self.review, self.changes, self.sheets):
            rows.blockSignals(True)
            rows.empty()
            rows.blockSignals(False)
        self.outcome = (document and welds.stored_outcome(document)) or {}
        joints, notices = self.outcome.get("joints", []), self.outcome.get("notices", [])
        lists.list_joints(self.joints, joints)
        lists.list_review(self.review, self.outcome.get("review", []), notices)
        self._list_files(document and JobFiles.beside(document))
        for tab, name in enumerate(("Joints", "Review", "Changes")):
            count = self.tabs.widget(tab).topLevelItemCount()
            self.tabs.setTabText(tab, f"{name} ({count})" if count else name)
        self.tabs.setTabText(self.tabs.indexOf(self.sheets), "Sheets")
        self.totals.setText(summary(self.outcome) if self.outcome else FIRST_STEP)
        forces = document and forces_of(document)
        self.forces.setText(f"Forces: {forces.name}" if forces else "Forces: none, so no joint can pass")
        self.buttons["no_forces"].setVisible(bool(forces))
        self.joints.choose(next(((n, None) for n, joint in enumerate(joints) if joint["parts"] == was), None))
        self.describe()

    def after_undo(self) -> None:
        """Refresh, and warn if undo has brought back welds that the saved changes may contradict."""
        before = self.outcome
        self.refresh()
        if self.outcome != before and self.outcome and self.changes.topLevelItemCount():
            self.say(UNDONE)

    def _list_files(self, files: JobFiles | None) -> None:
        if files:
            lists.list_sheets(self.sheets, files.drawings(of_selection=bool(self.outcome.get("scope"))))
            try:
                lists.list_changes(self.changes, SettingsFile(files.settings).overrides())
            except Refusal as refusal:
                self.say(str(refusal), is_refusal=True)

    def chosen(self) -> tuple[Record, Record | None]:
        """Return the joint of the current row, and its weld if the row is a weld's."""
        number, index = self.joints.chosen()
        joint = self.outcome["joints"][number]
        return joint, None if index is None else joint["welds"][index]

    def parts_in_review(self) -> list[str]:
        """Return the parts of the place that is chosen for review, if that list is the one on show."""
        chosen = self.review.chosen() if self.tabs.currentWidget() is self.review else None
        return chosen[1]["parts"] if chosen and chosen[1] else []

    def describe(self) -> None:
        """Put the current row into words, under its list."""
        rows, words = self.tabs.currentWidget(), HINTS[self.tabs.currentIndex()]
        if rows is self.joints and rows.chosen():
            words = lists.joint_words(*self.chosen())
        elif rows is self.review and rows.chosen():
            words = rows.chosen()[0]
        self.details.setPlainText(words)
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        rows = self.tabs.currentWidget()
        is_free = FreeCAD.ActiveDocument is not None and not self.tasks.busy
        for method in ("check", "drawings", "forces", "no_forces"):
            self.buttons[method].setEnabled(is_free)
        lists_for = {"change": self.joints, "remove": self.joints, "take_back": self.changes, "open_sheet": self.sheets}
        for method, own in lists_for.items():
            self.buttons[method].setVisible(rows is own)
            self.buttons[method].setEnabled(is_free and own.chosen() is not None)
        self.buttons["add"].setVisible(rows is self.joints or rows is self.review)
        self.buttons["add"].setEnabled(is_free and bool(self.outcome))

    def _go_to_joint(self) -> None:
        if self.joints.chosen():
            document, (number, index) = FreeCAD.ActiveDocument, self.joints.chosen()
            solids = welds.solids_of(document, number, index)
            self._watcher.is_listening = False
            view.select(document, self.outcome, welds=solids)
            self._watcher.is_listening = True
            joint, weld = self.chosen()
            view.turn_to_face(document, [weld] if weld else joint["welds"])
            view.zoom_to_welds(document, solids)
        self.describe()

    def _go_to_place(self) -> None:
        _, place = self.review.chosen() or ("", None)
        if place:
            view.select(FreeCAD.ActiveDocument, self.outcome, parts=place["parts"] + place["elements"])
            if place["point"]:
                view.zoom_to(FreeCAD.ActiveDocument, place["point"])
        self.describe()


def _add_row(column: Any, *widgets: Any, wide: int = 0) -> None:
    """Add widgets side by side. The first `wide` of them take the spare width."""
    row = QtWidgets.QHBoxLayout()
    for number, widget in enumerate(widgets):
        row.addWidget(widget, int(number < wide))
    column.addLayout(row)


class _Watcher:
    """Keeps the panel in step with the documents and the selection. FreeCAD calls these methods by their names."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self.is_listening = True
        self._soon = QtCore.QTimer(panel)
        self._soon.setSingleShot(True)
        self._soon.timeout.connect(panel.refresh)
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.Selection.addObserver(self)

    def _refresh_soon(self, *_: Any) -> None:
        self._soon.start(0)

    slotActivateDocument = slotFinishSaveDocument = _refresh_soon

    def slotUndoDocument(self, _: Any) -> None:
        self._soon.stop()
        QtCore.QTimer.singleShot(0, self._panel.after_undo)

    def slotRedoDocument(self, _: Any) -> None:
        self._panel.say("")
        self._refresh_soon()

    def slotDeletedDocument(self, document: Any) -> None:
        self._panel.tasks.forget(document)
        self._refresh_soon()

    def slotDeletedObject(self, one: Any) -> None:
        if welds.is_group(one):
            self._refresh_soon()

    def slotChangedObject(self, one: Any, _: str) -> None:
        if welds.is_group(one):  # as when a macro runs a check
            self._refresh_soon()

    def addSelection(self, document: str, name: str, *_: Any) -> None:
        one = FreeCAD.getDocument(document).getObject(name)
        if self.is_listening and welds.is_ours(one) and one.Document == FreeCAD.ActiveDocument:
            self._panel.joints.choose(welds.place_of(one))
            self._panel.tabs.setCurrentWidget(self._panel.joints)
            self._panel.describe()
