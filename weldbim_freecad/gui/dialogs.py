"""The dialogs that change a weld, and the settings."""

from __future__ import annotations

from typing import Any, Mapping

from weldbim_freecad.gui.qt import QtWidgets, open_file, plain_label
from weldbim_freecad.run import preferences
from weldbim_freecad.settings_file import SettingsFile

AUTOMATIC = "As weldbim chooses"
TYPES = {
    "": AUTOMATIC,
    "fillet": "Fillet",
    "butt": "Butt, with the usual groove",
    "square": "Square groove",
    "v": "V groove",
    "bevel": "Bevel groove",
    "u": "U groove",
    "j": "J groove",
}
MADE = {"": AUTOMATIC, "shop": "In the shop", "site": "On site"}
CHOICES = {
    "code": {
        "": "The default (IS 800)",
        "is800": "IS 800",
        "is816": "IS 816",
        "aisc360": "AISC 360, LRFD",
        "aisc360-asd": "AISC 360, ASD",
        "en1993": "EN 1993-1-8",
    },
    "symbols": {
        "": "As the code has them",
        "iso": "ISO 2553 A",
        "iso-b": "ISO 2553 B",
        "aws": "AWS",
        "is813": "IS 813",
    },
    "units": {"": "The default (metric)", "metric": "Metric", "us": "Feet and inches"},
}
SETTINGS = {
    "code": "Design code",
    "symbols": "Weld symbols",
    "units": "Units on the sheets",
    "default_grade": "Grade, where a part has none",
    "company": "Company",
    "project": "Project",
    "drawn_by": "Drawn by",
}
LARGEST_LEG, WIDTH = 100.0, 440  # mm, and pixels
FORCE_FILES = "Forces (*.csv *.txt *.xlsx *.xls *.s2k *.anl);;All files (*)"


def ask_for_forces(parent: Any, start: str) -> str:
    """Return the path of the file of forces that the user chooses, or nothing."""
    return QtWidgets.QFileDialog.getOpenFileName(parent, "Choose forces", start, FORCE_FILES)[0]


def _choice(options: Mapping[str, str], chosen: str) -> Any:
    box = QtWidgets.QComboBox()
    for value, words in {**options, chosen: options.get(chosen, chosen)}.items():
        box.addItem(words, value)
    box.setCurrentIndex(box.findData(chosen))
    return box


class _Form(QtWidgets.QDialog):
    """A dialog of labelled rows."""

    def __init__(self, parent: Any, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(WIDTH)
        self.rows = QtWidgets.QFormLayout(self)

    def ask(self) -> bool:
        """Show the dialog, and tell whether it was accepted."""
        buttons = QtWidgets.QDialogButtonBox(QtWidgets.QDialogButtonBox.Ok | QtWidgets.QDialogButtonBox.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.rows.addRow(buttons)
        return bool(self.exec() if hasattr(self, "exec") else self.exec_())


class WeldDialog(_Form):
    """Asks for a weld's type and size, and where it is made. `earlier` has the keys of its last change."""

    def __init__(self, parent: Any, title: str, subject: str, earlier: Mapping[str, Any]) -> None:
        super().__init__(parent, title)
        self.kind = _choice(TYPES, earlier.get("weld", ""))
        self.leg = QtWidgets.QDoubleSpinBox()
        self.leg.setRange(0, LARGEST_LEG)
        self.leg.setSuffix(" mm")
        self.leg.setSpecialValueText(AUTOMATIC)
        self.leg.setValue(earlier["leg"] if isinstance(earlier.get("leg"), (int, float)) else 0)
        self.made = _choice(MADE, {None: "", True: "site", False: "shop"}.get(earlier.get("site"), ""))
        self.rows.addRow(plain_label(subject))
        self.rows.addRow("Type", self.kind)
        self.rows.addRow("Fillet leg", self.leg)
        self.rows.addRow("Made", self.made)
        self.rows.addRow(plain_label("Your choice stands and is checked, so it can fail."))
        self.kind.currentIndexChanged.connect(self._follow_type)
        self._follow_type()
        self.leg.setFocus()
        self.leg.selectAll()

    def _follow_type(self, *_: Any) -> None:
        self.leg.setEnabled(self.kind.currentData() in ("", "fillet"))

    def override_keys(self) -> dict[str, Any]:
        """Return what was asked for, as the keys of an override."""
        keys: dict[str, Any] = {"weld": self.kind.currentData()} if self.kind.currentData() else {}
        if self.leg.isEnabled() and (leg := self.leg.value()):
            keys["leg"] = int(leg) if leg.is_integer() else leg
        if self.made.currentData():
            keys["site"] = self.made.currentData() == "site"
        return keys


class SettingsDialog(_Form):
    """Shows the commonest settings of a file, and the path of weldbim. An unsaved document has no file."""

    def __init__(self, parent: Any, file: SettingsFile | None) -> None:
        super().__init__(parent, "Weld settings")
        self._file = file
        self.fields: dict[str, Any] = {}
        if file is None:
            self.rows.addRow(plain_label("Save the document to choose its code, its grade and its title block."))
        else:
            self._add_settings(file)
        self.program = QtWidgets.QLineEdit(preferences().GetString("Program"))
        self.program.setPlaceholderText("As installed")
        self.rows.addRow("Path of weldbim", self.program)

    def _add_settings(self, file: SettingsFile) -> None:
        for key, words in SETTINGS.items():
            value = file.value(key)
            self.fields[key] = _choice(CHOICES[key], value) if key in CHOICES else QtWidgets.QLineEdit(value)
            self.rows.addRow(words, self.fields[key])
        self.fields["default_grade"].setPlaceholderText("Such as E250, S355 or A36")
        self.wants_file = False
        button = QtWidgets.QPushButton(f"Save, and open {file.path.name}")
        button.setAutoDefault(False)
        button.clicked.connect(self._accept_and_open)
        self.rows.addRow("All other settings", button)

    def _accept_and_open(self, *_: Any) -> None:
        self.wants_file = True
        self.accept()

    def save(self) -> None:
        """Keep what was chosen."""
        preferences().SetString("Program", self.program.text().strip().strip('"'))
        if self._file is None:
            return
        for key, field in self.fields.items():
            self._file.set_value(key, field.currentData() if key in CHOICES else field.text().strip())
        self._file.save()
        if self.wants_file:
            open_file(self._file.path)
