"""Writing meshes as the text of an IFC4 file, in mm."""

from __future__ import annotations

import hashlib
import re
import string
from typing import Sequence

SIGNATURE = "Written by the weldbim workbench, which replaces this file at each run"
_DIGITS = string.digits + string.ascii_uppercase + string.ascii_lowercase + "_$"
_NOT_PLAIN = re.compile(r"[^ -~]")
# Each class, with the number of attributes that follow its Tag.
_CLASSES = {
    "Beam": 1,
    "Column": 1,
    "Member": 1,
    "Plate": 1,
    "Discrete Accessory": 1,
    "Wall": 1,
    "Slab": 1,
    "Footing": 1,
    "Roof": 1,
    "Covering": 1,
    "Pile": 2,
    "Mechanical Fastener": 3,
}
# Without a material, this makes weldbim take a solid for steel, and say so, unless its label or its bulk is against it.
_LIKELY_STEEL = "Steelwork"


def global_id(seed: str, key: str) -> str:
    """Return the GlobalId that a key always has in one document."""
    number = int.from_bytes(hashlib.sha256(f"{seed}\n{key}".encode()).digest()[:16], "big")
    return "".join(_DIGITS[(number >> shift) & 63] for shift in range(126, -1, -6))


def quoted(text: str) -> str:
    """Return a text as a STEP string."""

    def escape(letter: re.Match[str]) -> str:
        code = ord(letter[0])
        return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"

    return "'" + _NOT_PLAIN.sub(escape, " ".join(text.split()).replace("\\", "\\\\").replace("'", "''")) + "'"


def _reals(values: Sequence[float], places: int) -> str:
    return "(" + ",".join(f"{round(value, places) + 0.0:.{places}f}".rstrip("0") for value in values) + ")"


class IfcText:
    """A model that is being written. Its methods return references, such as `#12`."""

    def __init__(self, name: str, seed: str) -> None:
        self._seed = seed
        self._lines: list[str] = []
        self._shared: dict[str, str] = {}
        self._loose: list[str] = []
        self._assemblies: dict[tuple[str, str], list[str]] = {}
        self._materials: dict[str, list[str]] = {}
        world = self._axes((0, 0, 0), (0, 0, 1), (1, 0, 0))
        self._context = self._add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{world},$)")
        units = self._add("IFCUNITASSIGNMENT(({}))".format(self._add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)")))
        project = self._rooted("PROJECT", "", f"{quoted(name)},$,$,$,$,({self._context}),{units}")
        self._site = self._rooted("SITE", "", "'Site',$,$,$,$,$,.ELEMENT.,$,$,$,$,$")
        self._rooted("RELAGGREGATES", "", f"$,$,{project},({self._site})")

    def shape(self, points: Sequence[Sequence[float]], triangles: Sequence[Sequence[int]]) -> str:
        """Add a closed mesh, whose triangles count their points from 0. Like meshes are written once."""
        listed = self._once("IFCCARTESIANPOINTLIST3D(({}))".format(",".join(_reals(point, 4) for point in points)))
        corners = ",".join(f"({a + 1},{b + 1},{c + 1})" for a, b, c in triangles)
        faces = self._once(f"IFCTRIANGULATEDFACESET({listed},$,.T.,({corners}),$)")
        body = self._once(f"IFCSHAPEREPRESENTATION({self._context},'Body','Tessellation',({faces}))")
        return self._once(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")

    def placement(self, origin: Sequence[float], z_axis: Sequence[float], x_axis: Sequence[float]) -> str:
        """Add a part's own axes."""
        return self._add(f"IFCLOCALPLACEMENT($,{self._axes(origin, z_axis, x_axis)})")

    def part(
        self,
        key: str,
        *,
        mark: str,
        ifc_type: str,
        material: str,
        assembly: tuple[str, str] | None,
        placement: str,
        shape: str,
    ) -> str:
        """Add a part, and return its GlobalId. `assembly` is a key and a mark."""
        ifc_class = ifc_type.replace(" ", "").upper() if ifc_type in _CLASSES else "BUILDINGELEMENTPROXY"
        object_type = "$" if material else quoted(_LIKELY_STEEL)
        attributes = f"{quoted(mark)},$,{object_type},{placement},{shape},{quoted(mark)}"
        part = self._rooted(ifc_class, key, attributes + ",$" * _CLASSES.get(ifc_type, 1), id_key=key)
        (self._assemblies.setdefault(assembly, []) if assembly else self._loose).append(part)
        if material:
            self._materials.setdefault(material, []).append(part)
        return global_id(self._seed, key)

    def finish(self) -> bytes:
        """Add the assemblies and the materials, and return the whole file."""
        for (key, mark), parts in self._assemblies.items():
            whole = self._rooted("ELEMENTASSEMBLY", key, f"{quoted(mark)},$,$,$,$,{quoted(mark)},$,$")
            self._rooted("RELAGGREGATES", key, f"$,$,{whole},({','.join(parts)})")
            self._loose.append(whole)
        for name, parts in self._materials.items():
            material = self._add(f"IFCMATERIAL({quoted(name)},$,$)")
            self._rooted("RELASSOCIATESMATERIAL", name, f"$,$,({','.join(parts)}),{material}")
        self._rooted("RELCONTAINEDINSPATIALSTRUCTURE", "", f"$,$,({','.join(self._loose)}),{self._site}")
        header = [
            f"FILE_DESCRIPTION(('{SIGNATURE}'),'2;1');",
            "FILE_NAME('','',(''),(''),'weldbim','FreeCAD','');",
            "FILE_SCHEMA(('IFC4'));",
        ]
        lines = ["ISO-10303-21;", "HEADER;", *header, "ENDSEC;", "DATA;", *self._lines, "ENDSEC;", "END-ISO-10303-21;"]
        return "".join(f"{line}\n" for line in lines).encode("ascii")

    def _add(self, entity: str) -> str:
        self._lines.append(f"#{len(self._lines) + 1}={entity};")
        return f"#{len(self._lines)}"

    def _once(self, entity: str) -> str:
        if entity not in self._shared:
            self._shared[entity] = self._add(entity)
        return self._shared[entity]

    def _rooted(self, ifc_class: str, key: str, attributes: str, id_key: str = "") -> str:
        """Add an entity with a GlobalId. A part's `id_key` keeps that the same if its class is changed."""
        return self._add(f"IFC{ifc_class}('{global_id(self._seed, id_key or f'{ifc_class} {key}')}',$,{attributes})")

    def _axes(self, origin: Sequence[float], z_axis: Sequence[float], x_axis: Sequence[float]) -> str:
        point = self._once(f"IFCCARTESIANPOINT({_reals(origin, 6)})")
        z, x = (self._once(f"IFCDIRECTION({_reals(axis, 12)})") for axis in (z_axis, x_axis))
        return self._add(f"IFCAXIS2PLACEMENT3D({point},{z},{x})")
