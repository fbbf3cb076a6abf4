"""FreeCAD runs this at its start. `import weldbim_freecad` then works, with no window too."""
