"""The bolts in a model's fastener elements."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from weldbim.geometry.congruent import like_solids
from weldbim.geometry.repair import join_corners
from weldbim.geometry.solid import Solid
from weldbim.model.parts import Bolt, Skipped
from weldbim.read.hardware import split_bolts
from weldbim.read.ifc.attributes import optional
from weldbim.read.ifc.bolt_details import with_details
from weldbim.read.ifc.meshes import Mesh
from weldbim.read.ifc.properties import Catalogue
from weldbim.read.ifc.steel_elements import describe

NO_BOLT = "no bolt could be made out in its shape, so the parts it joins may be taken as welded"

_STUD = re.compile(r"stud", re.IGNORECASE)
_HOLE_DIAMETER = ("bolt hole diameter", "hole diameter", "lochdurchmesser")
_SLOT_LENGTH = ("slotted hole x", "slotted hole y")
_STANDARD = ("bolt standard", "standard")
_SUNK = re.compile(r"(?<!\d)(7991|7969|10642)(?!\d)|countersunk|csk|senk", re.IGNORECASE)


def fastener_elements(file: Any) -> list[Any]:
    """Return the elements that hold bolts. A shear stud is no bolt."""
    return [fastener for fastener in file.by_type("IfcMechanicalFastener") if not _is_stud(fastener)]


def read_fasteners(
    fasteners: list[Any], meshes: Mapping[int, Mesh | str], catalogue: Catalogue, scale: float
) -> tuple[list[Bolt], list[Skipped]]:
    """Return the bolts, and the fasteners in which none could be made out."""
    properties = {fastener.id(): catalogue.properties(fastener) for fastener in fasteners}
    sizes = {fastener.id(): _diameters(fastener, properties[fastener.id()], scale) for fastener in fasteners}
    by_fastener = _split({at: mesh for at in sizes if isinstance(mesh := meshes[at], Mesh)}, sizes)
    bolts, skipped = [], []
    for fastener in fasteners:
        stated = properties[fastener.id()]
        found = with_details(by_fastener.get(fastener.id(), []), fastener, stated, scale)
        bolts += [replace(bolt, in_doubt=True) if _lacks_what_is_stated(bolt, stated) else bolt for bolt in found]
        if not found:
            skipped.append(Skipped(fastener.GlobalId, f"{describe(fastener)}: {NO_BOLT}", is_bolt=True))
    return bolts, skipped


def _is_stud(fastener: Any) -> bool:
    words = (fastener.Name, fastener.Description, fastener.ObjectType, optional(fastener, "PredefinedType"))
    return any(_STUD.search(word) for word in words if word)


def _diameters(fastener: Any, properties: dict[str, Any], scale: float) -> tuple[float | None, float | None]:
    """Return the diameters of a fastener's bolts and of their holes, where it states them."""
    diameter = (fastener.NominalDiameter or 0) * scale
    stated = (properties.get(name) for name in _HOLE_DIAMETER)
    return diameter or None, next((value for value in stated if isinstance(value, float) and diameter <= value), None)


def _split(meshes: Mapping[int, Mesh], sizes: Mapping[int, tuple[float | None, float | None]]) -> dict[int, list[Bolt]]:
    """Return each fastener's bolts. A group of bolts is measured once, and then moved to wherever it recurs."""
    numbers = list(meshes)
    found: dict[int, list[Bolt]] = {}
    likes = like_solids([Solid(mesh.vertices, mesh.triangles) for mesh in meshes.values()])
    for (number, mesh), like in zip(meshes.items(), likes, strict=True):
        first = numbers[like.first]
        if first != number and sizes[first] == sizes[number]:
            frame = like.moved.inverse
            found[number] = [
                replace(bolt.seen_from(frame), id=f"#{number}/{index}") for index, bolt in enumerate(found[first])
            ]
        else:
            solid = Solid(mesh.vertices, join_corners(mesh.vertices, mesh.triangles))
            found[number] = split_bolts(f"#{number}", solid, *sizes[number])
    return found


def _lacks_what_is_stated(bolt: Bolt, properties: dict[str, Any]) -> bool:
    """Tell whether a bolt's properties call for a slot or a countersunk head that its shape does not have."""
    is_slotted = any(isinstance(value := properties.get(name), float) and value > 0 for name in _SLOT_LENGTH)
    is_sunk = any(_SUNK.search(str(properties.get(name, ""))) for name in _STANDARD)
    return (is_slotted and all(hole.slot is None for hole in bolt.holes)) or (is_sunk and not bolt.head)
