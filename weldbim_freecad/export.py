"""Writing a document as the IFC model that weldbim reads."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generator, Sequence

import FreeCAD
import MeshPart

from weldbim_freecad.errors import Refusal
from weldbim_freecad.files import id_seed, replace_file
from weldbim_freecad.ifc_text import SIGNATURE, IfcText
from weldbim_freecad.pieces import Piece, survey
from weldbim_freecad.process import Progress

SAG = 0.2  # mm by which a facet may lie off its curved face: a tenth of the usual gap tolerance
TURN = 0.4  # radians: with this the mesher gives even a small hole 32 facets, as weldbim does
HEADER_BYTES = 400  # within which a file of ours has its signature


@dataclass
class Exported:
    """How to find each part of the model in the document again, and what was left out."""

    routes: dict[str, Sequence[str]] = field(default_factory=dict)  # by GlobalId
    notices: list[str] = field(default_factory=list)


def export(document: Any, scope: Sequence[Sequence[str]], path: Path) -> Generator[Progress, None, Exported]:
    """Write the model, a solid at a time. A file of someone else's at the path is not replaced."""
    if path.is_file():
        with path.open("rb") as stream:
            if SIGNATURE.encode() not in stream.read(HEADER_BYTES):
                raise Refusal(f"{path}: the workbench keeps its model under this name. Rename or move this file.")
    yield Progress("Reading the document")
    projects = [one for one in (document, *document.Objects) if hasattr(one, "IfcFilePath")]
    if projects:
        return _export_native(document, projects, path, whole=not scope)
    found = survey(document, scope)
    if not found.pieces:
        where = "The selection" if scope else document.Label
        raise Refusal(" ".join([f"{where} has no visible solid. Model the steel as solids.", *found.notices]))
    model, exported = IfcText(path.stem, id_seed(document)), Exported(notices=found.notices)
    meshes = _Meshes(model)
    for done, piece in enumerate(found.pieces):
        yield Progress("Reading the solids", done, len(found.pieces))
        placement = piece.placement
        z_axis, x_axis = (placement.Rotation.multVec(FreeCAD.Vector(axis)) for axis in ((0, 0, 1), (1, 0, 0)))
        part_id = model.part(
            piece.key,
            mark=piece.mark,
            ifc_type=piece.ifc_type,
            material=piece.material,
            assembly=piece.assembly,
            placement=model.placement(placement.Base, z_axis, x_axis),
            shape=meshes.of(piece),
        )
        exported.routes[part_id] = piece.route
    replace_file(path, model.finish())
    return exported


class _Meshes:
    """The meshes of solids in their own axes. Links to one solid share its mesh."""

    def __init__(self, model: IfcText) -> None:
        self._model = model
        self._known: dict[tuple[float, ...], tuple[Any, str]] = {}

    def of(self, piece: Piece) -> str:
        solid = piece.solid.Solids[0]  # another handle on the same solid, which can be placed without moving the first
        within = piece.placement.inverse().multiply(solid.Placement)
        solid.Placement = FreeCAD.Placement()
        key = solid.hashCode(), *(round(value, 9) for value in within.toMatrix().A)
        known = self._known.get(key)
        if known is None or not known[0].isSame(solid):
            known = self._known[key] = solid, self._mesh(solid, within, piece.mark)
        return known[1]

    def _mesh(self, solid: Any, within: Any, mark: str) -> str:
        # A mesh has single precision, so it is made near the origin. The copy keeps the user's own shape as it was.
        copy, corner = solid.copy(), solid.Vertexes[0].Point
        copy.translate(-corner)
        points, triangles = MeshPart.meshFromShape(Shape=copy, LinearDeflection=SAG, AngularDeflection=TURN).Topology
        if not triangles:
            raise Refusal(f"{mark}: FreeCAD cannot mesh this solid. Mend it with Part > Check geometry, or hide it.")
        return self._model.shape([within.multVec(point + corner) for point in points], triangles)


def _export_native(document: Any, projects: list[Any], path: Path, *, whole: bool) -> Exported:
    """Write a native IFC document's own model, with any changes that have not been saved."""
    from nativeifc import ifc_tools

    if len(projects) > 1:
        raise Refusal(f"{document.Label} has {len(projects)} IFC projects. Open each in a document of its own.")
    file = ifc_tools.get_ifcfile(projects[0])
    if file is None:
        raise Refusal(f"{document.Label} has lost its IFC file. Open that file again.")
    first, rest = file.to_string().split("HEADER;", 1)
    replace_file(path, f"{first}HEADER;\n/* {SIGNATURE} */{rest}".encode())
    exported = Exported({one.GlobalId: [one.Name] for one in document.Objects if hasattr(one, "GlobalId")})
    if not whole:
        exported.notices.append("An IFC project is checked whole, whatever is selected.")
    if others := sorted({piece.mark for piece in survey(document).pieces}):
        exported.notices.append(f"Not in the IFC project, and so left out: {', '.join(others)}.")
    return exported
