"""The welds as solids in a document's `Welds` group."""

from __future__ import annotations

import json
from typing import Any, Sequence

import FreeCAD
import Part

from weldbim_freecad.outcome import Record, weld_words
from weldbim_freecad.weld_meshes import Body

COLOURS = {"fail": (0.85, 0.12, 0.1), "unchecked": (0.95, 0.55, 0.0), "pass": (0.1, 0.65, 0.25)}
GLOW = 0.3  # of its colour, which a weld keeps where no light falls on it
SEWING = 1e-5  # mm: the triangles of a body share their points exactly
READ_ONLY, HIDDEN = 1, 4  # FreeCAD's flags for a property
GROUP = "Welds"
_OUTCOME, _PLACE = "WeldbimOutcome", "WeldbimPlace"


def is_ours(one: Any) -> bool:
    """Tell whether an object is a weld that a run made."""
    return hasattr(one, _PLACE)


def is_group(one: Any) -> bool:
    """Tell whether an object is the group that a run made."""
    return hasattr(one, _OUTCOME)


def group_of(document: Any) -> Any:
    """Return the document's group of welds, or None."""
    return next(filter(is_group, document.findObjects("App::DocumentObjectGroup")), None)


def stored_outcome(document: Any) -> Record | None:
    """Return what the document keeps of its last run."""
    group = group_of(document)
    return json.loads(getattr(group, _OUTCOME)) if group else None


def place_of(weld: Any) -> tuple[int, int]:
    """Return the number of an object's joint in the outcome, and of its weld in that joint."""
    joint, number = getattr(weld, _PLACE)
    return joint, number


def solids_of(document: Any, joint: int, number: int | None = None) -> list[Any]:
    """Return the objects for the welds of a joint, or for one of them."""
    places = ((one, place_of(one)) for one in filter(is_ours, document.Objects))
    return [one for one, place in places if place[0] == joint and number in (None, place[1])]


def shape_of(bodies: Sequence[Body]) -> Any:
    """Return a weld's solid; or a compound, if it is laid in several lengths."""
    solids = []
    for body in bodies:
        points = list(dict.fromkeys(point for triangle in body for point in triangle))
        numbers = {point: number for number, point in enumerate(points)}
        triangles = [tuple(numbers[point] for point in triangle) for triangle in body if len(set(triangle)) == 3]
        faces = Part.Shape()
        faces.makeShapeFromMesh(([FreeCAD.Vector(point) for point in points], triangles), SEWING)
        solids.append(Part.Solid(faces.Shells[0] if len(faces.Shells) == 1 else Part.Shell(faces.Faces)))
    return solids[0] if len(solids) == 1 else Part.makeCompound(solids)


def show(document: Any, outcome: Record, shapes: Sequence[Any]) -> None:
    """Replace the document's welds, as one step of undo. `shapes` are in the order of the outcome's welds."""
    document.openTransaction("Find welds")
    try:
        _replace(document, outcome, shapes)
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def _replace(document: Any, outcome: Record, shapes: Sequence[Any]) -> None:
    old = group_of(document)
    kept = [one for one in old.Group if not is_ours(one)] if old else []
    if old:
        document.removeObject(old.Name)
    for one in filter(is_ours, document.Objects):
        document.removeObject(one.Name)
    places = [(j, w) for j, joint in enumerate(outcome["joints"]) for w in range(len(joint["welds"]))]
    welds = [_add_weld(document, outcome["joints"][place[0]], place, shape) for place, shape in zip(places, shapes)]
    # The group is made last: a native IFC document turns the last solid that is added to it into an IFC element.
    group = document.addObject("App::DocumentObjectGroup", GROUP)
    _add_property(group, "String", _OUTCOME, json.dumps(outcome), HIDDEN)
    group.Group = [*welds, *kept]
    for one in (*welds, group):
        one.purgeTouched()


def _add_weld(document: Any, joint: Record, place: tuple[int, int], shape: Any) -> Any:
    weld = joint["welds"][place[1]]
    one = document.addObject("Part::Feature", f"Weld_{place[0] + 1}_{place[1] + 1}")
    one.Label = f"{weld['mark']}: {weld_words(weld)} (joint {place[0] + 1})"
    _add_property(one, "IntegerList", _PLACE, list(place), HIDDEN)
    properties = [
        ("String", "Mark", weld["mark"]),
        ("String", "Type", weld["type"]),
        ("Length", "Size", weld["leg"] or weld["throat"]),
        ("Length", "Throat", weld["throat"]),
        ("Length", "Length", weld["length"]),
        ("Bool", "Site", weld["site"]),
        ("String", "Joint", joint["name"]),
        ("String", "Connection", joint["connection"]),
        ("String", "Status", joint["status"]),
        ("String", "Governs", joint["governs"] or weld["governed_by"]),
    ]
    for kind, name, value in properties:
        _add_property(one, kind, name, value, READ_ONLY)
    if joint["utilisation"] is None:  # a figure of 0 would read as a pass
        _add_property(one, "String", "Utilisation", "unchecked", READ_ONLY)
    else:
        _add_property(one, "Float", "Utilisation", joint["utilisation"], READ_ONLY)
    if FreeCAD.GuiUp:
        _paint(one.ViewObject, COLOURS[joint["status"]])
    one.Shape = shape
    return one


def _paint(look: Any, colour: tuple[float, ...]) -> None:
    look.ShapeColor = colour
    look.DisplayMode = "Shaded"
    look.SelectionStyle = "BoundBox"  # FreeCAD would turn a selected weld green, as if it passed
    is_recent = hasattr(look, "ShapeAppearance")  # since 1.0
    material = look.ShapeAppearance[0] if is_recent else look.ShapeMaterial
    material.EmissiveColor = tuple(GLOW * value for value in colour)
    setattr(look, "ShapeAppearance" if is_recent else "ShapeMaterial", material)


def _add_property(one: Any, kind: str, name: str, value: Any, flags: int) -> None:
    one.addProperty(f"App::Property{kind}", name, "Weld", "", flags)
    setattr(one, name, value)
