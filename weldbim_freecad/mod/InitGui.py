"""FreeCAD runs this when its window opens."""

from weldbim_freecad.gui.workbench import register

register()
