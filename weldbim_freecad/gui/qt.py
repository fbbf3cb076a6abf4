"""Qt, under the names that FreeCAD 0.20 to 1.1 all have."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:  # before 1.0, the widgets are in QtGui
    QtWidgets = QtGui

__all__ = ["Qt", "QtCore", "QtGui", "QtWidgets", "icon_path", "open_file", "plain_label"]

Qt = QtCore.Qt


def icon_path(name: str) -> str:
    """Return the path of one of the add-on's icons."""
    return str(Path(__file__).parents[1] / "icons" / f"{name}.svg")


def plain_label(text: str = "") -> Any:
    """Return a label that wraps, and that shows a mark such as `<b>` as it is."""
    label = QtWidgets.QLabel(text)
    label.setTextFormat(Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(Qt.TextSelectableByMouse)
    return label


def open_file(path: Path) -> bool:
    """Open a file or a folder in the program that the system has for it, and tell whether there is one."""
    return QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(path)))
