"""The welds as solids in a document's `Welds` group."""

from __future__ import annotations

import hashlib
import json
import math
from typing import Any, Sequence

import FreeCAD
import Part

from weldbim_freecad.outcome import Record, weld_words
from weldbim_freecad.weld_meshes import Body

COLOURS = {"fail": (0.85, 0.12, 0.1), "unchecked": (0.95, 0.55, 0.0), "pass": (0.1, 0.65, 0.25)}
GLOW = 0.3  # of its colour, which a weld keeps where no light falls on it
SAME_COLOUR = 0.01  # FreeCAD saves a colour in steps of 1/255
SEWING = 1e-5  # mm: the triangles of a body share their points exactly
READ_ONLY, HIDDEN = 1, 4  # FreeCAD's flags for a property
GROUP = "Welds"
_OUTCOME, _PLACE, _SHAPE = "WeldbimOutcome", "WeldbimPlace", "WeldbimShape"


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


def shape_key(bodies: Sequence[Body], joint: Record) -> str:
    """Return a word that is the same for welds that one object can show.

    They have one shape and place. An unchecked weld's `Utilisation` is a word, since 0 would read as a pass.
    """
    return hashlib.sha256(repr((bodies, joint["utilisation"] is None)).encode()).hexdigest()[:20]


def shown_welds(document: Any) -> dict[str, Any]:
    """Return the document's welds by their shape keys, but for any that have been moved."""
    return {getattr(one, _SHAPE): one for one in filter(is_ours, document.Objects) if one.Placement.isIdentity()}


def show(document: Any, outcome: Record, shapes: Sequence[tuple[str, Any]]) -> None:
    """Replace the document's welds, as one step of undo. `shapes` has a key and a shape for each of the outcome's."""
    document.openTransaction("Find welds")
    try:
        _replace(document, outcome, shapes)
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def _replace(document: Any, outcome: Record, shapes: Sequence[tuple[str, Any]]) -> None:
    """FreeCAD is slow to add and remove objects, so a weld whose shape has not changed keeps its own."""
    group, old = group_of(document), shown_welds(document)
    if group is None:
        group = document.addObject("App::DocumentObjectGroup", GROUP)
    places = [(j, w) for j, joint in enumerate(outcome["joints"]) for w in range(len(joint["welds"]))]
    welds = []
    for place, (key, shape) in zip(places, shapes):
        welds.append(old.pop(key, None) or _new_weld(document, key, shape))
        _describe(welds[-1], outcome["joints"][place[0]], place)
    _set(group, "String", _OUTCOME, json.dumps(outcome), HIDDEN)
    members = [*welds, *(one for one in group.Group if not is_ours(one))]
    if group.Group != members:
        group.Group = members
    for name in {one.Name for one in filter(is_ours, document.Objects)} - {one.Name for one in welds}:
        document.removeObject(name)
    for one in (*welds, group):
        one.purgeTouched()


def _new_weld(document: Any, key: str, shape: Any) -> Any:
    one = document.addObject("Part::Feature", f"Weld_{key[:8]}_")
    _set(one, "String", _SHAPE, key, HIDDEN)
    if hasattr(document, "IfcFilePath"):  # a native IFC document takes any solid with no such number into its model
        _set(one, "Integer", "StepId", 0, HIDDEN)
    if FreeCAD.GuiUp:
        one.ViewObject.DisplayMode = "Shaded"
        one.ViewObject.SelectionStyle = "BoundBox"  # FreeCAD would turn a selected weld green, as if it passed
        one.ViewObject.OnTopWhenSelected = "Enabled"
    one.Shape = shape
    return one


def _describe(one: Any, joint: Record, place: tuple[int, int]) -> None:
    """Give a weld its label, its properties and its colour."""
    weld, used = joint["welds"][place[1]], joint["utilisation"]
    label = f"{weld['mark']}: {weld_words(weld)} (joint {place[0] + 1})"
    if one.Label != label:
        one.Label = label
    _set(one, "IntegerList", _PLACE, list(place), HIDDEN)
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
        ("String", "Utilisation", "unchecked") if used is None else ("Float", "Utilisation", used),
    ]
    for kind, name, value in properties:
        _set(one, kind, name, value, READ_ONLY)
    if FreeCAD.GuiUp and math.dist(one.ViewObject.ShapeColor[:3], COLOURS[joint["status"]]) > SAME_COLOUR:
        _paint(one.ViewObject, COLOURS[joint["status"]])


def _paint(look: Any, colour: tuple[float, ...]) -> None:
    look.ShapeColor = colour
    is_recent = hasattr(look, "ShapeAppearance")  # since 1.0
    material = look.ShapeAppearance[0] if is_recent else look.ShapeMaterial
    material.EmissiveColor = tuple(GLOW * value for value in colour)
    setattr(look, "ShapeAppearance" if is_recent else "ShapeMaterial", material)


def _set(one: Any, kind: str, name: str, value: Any, flags: int) -> None:
    if not hasattr(one, name):
        one.addProperty(f"App::Property{kind}", name, "Weld", "", flags)
    if getattr(one, name) != value:
        setattr(one, name, value)
