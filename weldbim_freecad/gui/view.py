"""Selecting things in the document, and looking at them."""

from __future__ import annotations

from typing import Any, Sequence

import FreeCAD
import FreeCADGui

from weldbim_freecad.outcome import Record
from weldbim_freecad.welds import is_ours

LEAST_VIEW = 500.0  # mm across the view, which shows a small weld with the steel round it
FACING = 0.3  # the cosine, about 70°, from which a weld is turned towards the eye
UP = FreeCAD.Vector(0, 0, 1)  # in the model; in a camera's own axes, it points at the eye
MARGIN = 1.8  # times the size of what is looked at


def selected_routes() -> list[list[str]]:
    """Return the route from the top of the tree to each selected object, other than the welds."""
    routes = []
    for entry in FreeCADGui.Selection.getSelectionEx("", 0):
        for inner in entry.SubElementNames or [""]:
            if not is_ours(entry.Object.getSubObject(inner, retType=1)):
                routes.append(_as_far_as_body(entry.Object, inner.split(";")[0].split(".")[:-1]))
    return routes


def _as_far_as_body(top: Any, names: list[str]) -> list[str]:
    """A click on a PartDesign body selects its last feature, but it is the body that is a part."""
    route = [top.Name]
    for name in names:
        if top.getSubObject(_inner(route), retType=1).getLinkedObject(True).isDerivedFrom("Part::BodyBase"):
            break
        route.append(name)
    return route


def _inner(route: Sequence[str]) -> str:
    return "".join(f"{name}." for name in route[1:])


def select(document: Any, outcome: Record, *, parts: Sequence[str] = (), welds: Sequence[Any] = ()) -> None:
    """Select some parts, by their GlobalIds, and some welds, in place of what is selected."""
    FreeCADGui.Selection.clearSelection()
    for route in filter(None, map(outcome["routes"].get, parts)):
        top = document.getObject(route[0])
        if top and top.getSubObject(_inner(route), retType=1):
            FreeCADGui.Selection.addSelection(document.Name, route[0], _inner(route))
    for weld in welds:
        FreeCADGui.Selection.addSelection(weld)


def turn_to_face(document: Any, welds: Sequence[Record]) -> None:
    """Turn the view about the vertical, by quarters, if most of these welds are on the far side of their steel."""
    for view in _first_view(document):
        turns = [FreeCAD.Rotation(UP, angle).multiply(view.getCameraOrientation()) for angle in (0, 180, 90, 270)]
        lengths = [_length_in_sight(welds, turn.multVec(UP)) for turn in turns]
        if lengths[0] < max(lengths) / 2:
            _place_camera(view, turns[lengths.index(max(lengths))], welds[0]["at"], LEAST_VIEW)


def _length_in_sight(welds: Sequence[Record], to_eye: Any) -> float:
    return sum(weld["length"] for weld in welds if FreeCAD.Vector(*weld["opens_towards"]).dot(to_eye) > FACING)


def zoom_to_welds(document: Any, welds: Sequence[Any]) -> None:
    """Fill the view with some welds."""
    box = FreeCAD.BoundBox()
    for weld in welds:
        box.add(weld.Shape.BoundBox)
    if box.isValid():
        zoom_to(document, box.Center, MARGIN * box.DiagonalLength)


def zoom_to(document: Any, point: Sequence[float], size: float = 2 * LEAST_VIEW) -> None:
    """Put a point in the middle of the view, which keeps its direction."""
    for view in _first_view(document):
        _place_camera(view, view.getCameraOrientation(), point, max(size, LEAST_VIEW))


def _first_view(document: Any) -> list[Any]:
    return FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")[:1]


def _place_camera(view: Any, turn: Any, point: Sequence[float], size: float) -> None:
    eye, kind = FreeCAD.Vector(*point) + turn.multVec(UP * size), view.getCameraType()
    view.setCamera(
        f"#Inventor V2.1 ascii\n{kind}Camera {{ viewportMapping ADJUST_CAMERA position {eye.x} {eye.y} {eye.z} "
        f"orientation {turn.Axis.x} {turn.Axis.y} {turn.Axis.z} {turn.Angle} focalDistance {size} "
        + (f"height {size} }}" if kind == "Orthographic" else "}")
    )
