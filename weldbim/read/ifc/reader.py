"""From an IFC file to parts and bolts."""

import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import ifcopenshell.util.unit
import numpy as np

from weldbim.model.errors import InputError
from weldbim.model.parts import Bolt, Part, Skipped, Structure
from weldbim.model.solid import Solid
from weldbim.model.steel import Steel, find_grade
from weldbim.read.hardware import is_hardware, is_named_bolt, split_bolts
from weldbim.read.ifc.labels import Catalogue, Labels
from weldbim.read.ifc.materials import judge, may_be_steel, thin_walled
from weldbim.read.ifc.meshes import COARSE, FINE_SEGMENTS, Mesh, mesh_elements
from weldbim.read.ifc.opening import Opened, open_ifc
from weldbim.read.mending import join_corners, mend

LARGE = 150.0  # mm across: no smaller part has circles that need finer facets

_STUD = re.compile(r"stud", re.IGNORECASE)
_HOLE_DIAMETER = ("bolt hole diameter", "hole diameter", "lochdurchmesser")


def read_ifc(path: Path, default_steel: Steel) -> Structure:
    opened = open_ifc(path)
    try:
        return _read(opened, path.stem, replace(default_steel, assumed=True))
    except RuntimeError as error:  # ifcopenshell parses some values only when they are first asked for
        raise InputError(f"{path}: the IFC data is damaged ({error}). Export the model again.") from error


def _read(opened: Opened, title: str, default_steel: Steel) -> Structure:
    file = opened.file
    catalogue = Catalogue(file)
    candidates = []
    for element in sorted(filter(may_be_steel, file.by_type("IfcElement")), key=lambda element: element.id()):
        if element.Representation or not element.IsDecomposedBy:
            labels = catalogue.labels(element)
            if (verdict := judge(element, labels, catalogue.ancestors(element))) != "other":
                candidates.append((element, labels, verdict))
    fasteners = [fastener for fastener in file.by_type("IfcMechanicalFastener") if not _is_stud(fastener)]
    meshes = mesh_elements(opened, [element for element, _, _ in candidates] + fasteners)

    parts: list[Part] = []
    bolts: list[Bolt] = []
    skipped: list[Skipped] = []
    seen: Counter[str] = Counter()
    for element, labels, verdict in candidates:
        seen[element.GlobalId] += 1
        part_id = element.GlobalId if element.GlobalId and seen[element.GlobalId] == 1 else f"#{element.id()}"
        solid = _solid(meshes[element.id()])
        if (
            isinstance(solid, Solid)
            and np.median(np.ptp(solid.bounds, axis=0)) > LARGE
            and solid.surface.sag.max() > COARSE
        ):
            solid = _solid(mesh_elements(opened, [element], FINE_SEGMENTS)[element.id()])
        if isinstance(solid, str):
            skipped.append(Skipped(part_id, f"{_describe(element)}: {solid}"))
        elif verdict == "unknown" and not thin_walled(solid):
            skipped.append(Skipped(part_id, f"{_describe(element)}: no known material, and too stout to be steel"))
        else:
            parts.append(_part(part_id, labels, solid, default_steel))
            if is_named_bolt(solid, labels.name):
                bolts += split_bolts(part_id, solid, None, None)

    scale = 1000 * ifcopenshell.util.unit.calculate_unit_scale(file)
    for fastener in fasteners:
        found = _bolts(fastener, meshes[fastener.id()], catalogue.properties(fastener), scale)
        bolts += found
        if not found:
            reason = "no bolt could be made out in its shape, so the parts it joins may be taken as welded"
            skipped.append(Skipped(fastener.GlobalId, f"{_describe(fastener)}: {reason}"))
    notices = opened.notices + _notices(file, parts)
    return Structure(title, tuple(parts), tuple(bolts), tuple(skipped), notices, inches=round(scale) in (25, 305))


def _describe(element: Any) -> str:
    return f"{element.is_a()} {element.Name or ''}".strip()


def _is_stud(fastener: Any) -> bool:
    words = (fastener.Name, fastener.Description, fastener.ObjectType, getattr(fastener, "PredefinedType", None))
    return any(_STUD.search(word) for word in words if word)


def _solid(mesh: Mesh | str) -> Solid | str:
    if isinstance(mesh, str):
        return mesh
    return mend(mesh.vertices, mesh.triangles, mesh.items) or "its shape is not a closed solid"


def _part(part_id: str, labels: Labels, solid: Solid, default_steel: Steel) -> Part:
    steel = next(filter(None, map(find_grade, labels.materials)), default_steel)
    hardware = is_hardware(solid, " ".join((labels.name, labels.profile, *labels.materials)))
    return Part(
        part_id,
        labels.name,
        labels.mark,
        labels.profile,
        steel,
        solid,
        labels.assembly_id,
        labels.assembly_mark,
        hardware,
    )


def _bolts(fastener: Any, mesh: Mesh | str, properties: dict[str, Any], scale: float) -> list[Bolt]:
    if isinstance(mesh, str):
        return []
    solid = Solid(mesh.vertices, join_corners(mesh.vertices, mesh.triangles))
    diameter = (fastener.NominalDiameter or 0) * scale
    stated = (properties.get(name) for name in _HOLE_DIAMETER)
    hole = next((value * scale for value in stated if isinstance(value, float) and value * scale >= diameter), None)
    return split_bolts(f"#{fastener.id()}", solid, diameter or None, hole)


def _notices(file: Any, parts: list[Part]) -> tuple[str, ...]:
    notices = []
    if not parts:
        analysis = file.by_type("IfcStructuralMember")
        hint = " It holds an analysis model: export the physical model instead." if analysis else ""
        notices.append(f"The model holds no steel parts, so there is nothing to weld.{hint}")
    if assumed := [part for part in parts if part.steel.assumed and not part.hardware]:
        notices.append(f"{len(assumed)} parts have no known grade; {assumed[0].steel.name} is assumed for them.")
    if parts and (welds := [item for item in file.by_type("IfcFastener") if not item.is_a("IfcMechanicalFastener")]):
        notices.append(f"The model's own {len(welds)} welds are not used: welds are found from the geometry.")
    return tuple(notices)
