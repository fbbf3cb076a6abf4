"""What an object's properties say of it."""

from __future__ import annotations

from typing import Any

NOT_STEELWORK = ("Space", "Opening Element", "Window", "Door", "Reinforcing Bar", "Furniture")
_NO_MATERIAL = ("Default", "None")


def stated(one: Any, name: str) -> str:
    """Return the text of a property, or nothing if the object has no such text."""
    value = getattr(one, name, "")
    return value.strip() if isinstance(value, str) else ""


def module_of(one: Any) -> str:
    """Return the name of the Python module that makes an object's shape."""
    return type(getattr(one, "Proxy", None)).__module__


def ifc_type(one: Any) -> str:
    """Return the type that the Arch or BIM workbench gave an object, such as `Column`."""
    if module_of(one) == "FastenersCmd":  # of the Fasteners workbench
        return "Mechanical Fastener"
    return stated(one, "IfcType")


def material_of(one: Any) -> str:
    """Return an object's `Grade` property, or else the name of its material."""
    material = getattr(one, "Material", None)
    names = (
        stated(one, "Grade"),
        stated(one, "Material"),
        stated(material, "Label"),  # of Arch and BIM
        stated(getattr(one, "ShapeMaterial", None), "Name"),  # of FreeCAD 1.0 and later
    )
    return next((name for name in names if name and name not in _NO_MATERIAL), "")
