"""Meshing elements with ifcopenshell, and finding out which it failed on."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import ifcopenshell.geom
import numpy as np

from weldbim.geometry.repair import repair
from weldbim.geometry.vectors import Floats, Ints
from weldbim.model.parts import Part
from weldbim.model.reasons import Note, Reason, ReviewItem
from weldbim.read.ifc.cutters import close_cutters
from weldbim.read.ifc.file import Opened, captured_log
from weldbim.read.ifc.like_shapes import like_elements, placement_matrix
from weldbim.read.ifc.shape_faults import causes_by_element, failed_cuts, unbuilt_entities, why_no_mesh

QUICK_KERNEL = "hybrid-cgal-simple-opencascade"
SURE_KERNEL = "opencascade"
CIRCLE_SEGMENTS = 32  # facets in a whole circle
FINE_SEGMENTS = 128  # the same, for a part whose circles are too large for so few
LARGEST_SAG = 0.6  # mm: a part whose facets lie further off its circles is meshed again, finely
WEDGE_TRIANGLES, WEDGE_CORNERS = 8, 6  # of a three-sided prism
MOST_THREADS = 8  # that the kernel is given, however many cores there are

CUT_FAILED = Note(
    "A cut in this part, or a piece of it, could not be built from the model. Its outline and its welds may be wrong.",
    Reason.CUT_FAILED,
)
CUT_GUESSED = Note(
    "The solid that cuts this part has faces missing in the model, and is taken as a whole box, which is a guess.",
    Reason.CUT_FAILED,
)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles as the kernel gave them, in the model's axes and in mm. `items` tells each triangle's solid."""

    vertices: Floats
    triangles: Ints
    items: Ints
    unplaced: Floats  # the vertices in the element's own axes, in metres
    placement: Floats  # those axes and then their origin, as rows
    doubt: Note | None = None  # why this may not be the shape that was modelled


def mesh_elements(opened: Opened, elements: list[Any], segments: int = CIRCLE_SEGMENTS) -> dict[int, Mesh | str]:
    """Return, by entity number, each element's mesh or the reason that it has none."""
    found: dict[int, Mesh | str] = {}
    for element in elements:
        if not element.Representation:
            found[element.id()] = "it has no shape in the file"
        elif opened.damaged and _is_damaged(opened, element):
            found[element.id()] = "its shape or placement refers to data that is missing from the file"
    quick = _mesh_each_shape_once(opened, [one for one in elements if one.id() not in found], segments)
    again = [one for one in elements if one.id() in quick and not _is_sound(one, quick[one.id()])]
    sure = _run_kernel(opened, again, SURE_KERNEL, segments)
    found |= quick | {at: mesh for at, mesh in sure.items() if isinstance(mesh, Mesh) or isinstance(quick[at], str)}
    uncut = [one for one in again if isinstance(mesh := found[one.id()], Mesh) and mesh.doubt]
    return found | _with_closed_cutters(opened, uncut, segments)


def doubtful_shapes(meshes: Mapping[int, Mesh | str], parts: Mapping[int, Part]) -> Iterator[ReviewItem]:
    """Yield a review item for each part that may not have the shape that was modelled. Keys are entity numbers."""
    for number, part in parts.items():
        mesh = meshes[number]
        if isinstance(mesh, Mesh) and mesh.doubt and not part.hardware:
            yield ReviewItem((part.id,), mesh.doubt)


def _mesh_each_shape_once(opened: Opened, elements: list[Any], segments: int) -> dict[int, Mesh | str]:
    """Mesh the first element of each shape, and put its mesh in the others' places. If it is faulty, each is meshed."""
    groups = like_elements(opened.file, elements) if elements else []
    found = _run_kernel(opened, [group[0] for group in groups], QUICK_KERNEL, segments)
    settings = _settings(segments)
    with captured_log():
        for first, *others in groups:
            mesh = found[first.id()]
            if not others or isinstance(mesh, str) or mesh.doubt:
                continue
            own = placement_matrix(first, settings)
            if own is None or not np.array_equal(own, mesh.placement):
                continue  # the kernel has taken a mapped item's place into the element's
            for other in others:
                if (placement := placement_matrix(other, settings)) is not None:
                    vertices = _placed(mesh.unplaced, placement, opened)
                    found[other.id()] = replace(mesh, vertices=vertices, placement=placement)
    return found | _run_kernel(opened, [one for one in elements if one.id() not in found], QUICK_KERNEL, segments)


def _placed(unplaced: Floats, placement: Floats, opened: Opened) -> Floats:
    return (unplaced * 1000 @ placement[:3, :3] + placement[3, :3] * 1000) * opened.stretch


def _settings(segments: int) -> Any:
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    settings.set("circle-segments", segments)
    settings.set("mesher-angular-deflection", 4 * np.pi / segments)
    return settings


def _is_sound(element: Any, mesh: Mesh | str) -> bool:
    if isinstance(mesh, str) or mesh.doubt:
        return False
    return element.is_a("IfcMechanicalFastener") or not _is_in_wedges(mesh)


def _is_in_wedges(mesh: Mesh) -> bool:
    """Tell whether a solid is a bundle of three-sided prisms, as the quick kernel leaves some plates with holes."""
    for item in np.unique(mesh.items):
        triangles = mesh.triangles[mesh.items == item]
        wedges, rest = divmod(len(triangles), WEDGE_TRIANGLES)
        if wedges > 1 and not rest and len(np.unique(triangles)) == WEDGE_CORNERS * wedges:
            return True
    return False


def _with_closed_cutters(opened: Opened, uncut: list[Any], segments: int) -> dict[int, Mesh]:
    """Return the meshes of those elements whose cuts can be made once their cutters are closed."""
    closed = [close_cutters(opened.file, element) for element in uncut]
    meshes = _run_kernel(opened, uncut if any(closed) else [], SURE_KERNEL, segments)  # they may share a cutter
    sound = {number: mesh for number, mesh in meshes.items() if isinstance(mesh, Mesh) and not mesh.doubt}
    return {number: replace(mesh, doubt=CUT_GUESSED) for number, mesh in sound.items()}


def _is_damaged(opened: Opened, element: Any) -> bool:
    voids = [relation.RelatedOpeningElement for relation in element.HasOpenings]
    owners = [element, *filter(None, voids)]
    roots = [root for owner in owners for root in (owner.ObjectPlacement, owner.Representation) if root]
    if any(owner.id() in opened.damaged and not (owner.ObjectPlacement and owner.Representation) for owner in owners):
        return True
    return any(entity.id() in opened.damaged for root in roots for entity in opened.file.traverse(root))


def _run_kernel(opened: Opened, elements: list[Any], kernel: str, segments: int) -> dict[int, Mesh | str]:
    """Return, by entity number, what one kernel makes of each element."""
    if not elements:
        return {}
    settings = _settings(segments)
    with captured_log() as log:
        # Given more than one thread, the kernel keeps a further core busy in watching them.
        threads = max(min((os.cpu_count() or 1) - 1, MOST_THREADS), 1)
        shapes = ifcopenshell.geom.iterator(settings, opened.file, threads, include=elements, geometry_library=kernel)
        meshes, geometries = {}, {}
        more = shapes.initialize()
        while more:
            shape = shapes.get()
            geometry = shape.geometry
            triangles = np.frombuffer(geometry.faces_buffer, dtype=np.int32).reshape(-1, 3).astype(np.int64)
            if len(triangles):
                matrix = np.array(shape.transformation.matrix).reshape(4, 4)
                unplaced = np.frombuffer(geometry.verts_buffer).reshape(-1, 3)
                items = np.frombuffer(geometry.item_ids_buffer, dtype=np.int32).astype(np.int64)
                meshes[shape.id] = Mesh(
                    _placed(unplaced, matrix, opened), triangles, items, unplaced=unplaced, placement=matrix
                )
                geometries[shape.id] = geometry.id
            more = shapes.next()
        uncut, unbuilt = failed_cuts(log), unbuilt_entities(log)
    causes = causes_by_element(opened.file, unbuilt)
    # A shape that several elements share is built once, and its failure is logged for only one of them.
    faulty = {geometries[number] for number in geometries if number in uncut or number in causes}
    meshes = {at: replace(mesh, doubt=CUT_FAILED) if geometries[at] in faulty else mesh for at, mesh in meshes.items()}
    bolts = {one.id() for one in elements if one.is_a("IfcMechanicalFastener")}  # they need not be closed
    for number in (meshes.keys() & causes.keys()) - bolts:
        if not repair(meshes[number].vertices, meshes[number].triangles, meshes[number].items):
            del meshes[number]  # its cause says more than that it is not closed
    return {one.id(): meshes.get(one.id()) or causes.get(one.id()) or why_no_mesh(one) for one in elements}
