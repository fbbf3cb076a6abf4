"""Checks a native IFC document, where FreeCAD has them."""

import FreeCAD

import weldbim_freecad


def main(folder):
    try:
        from nativeifc import ifc_import
    except ImportError:
        return {}
    document = FreeCAD.newDocument()
    ifc_import.insert(str(folder / "portal.ifc"), document.Name, strategy=0, shapemode=0, switchwb=0, silent=True)
    return {"data": weldbim_freecad.check(document), "solids": len(document.Welds.Group)}
