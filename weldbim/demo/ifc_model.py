"""Writes small IFC models of plates, sections and bolts, for the demo, the samples and the tests."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import shapely
from numpy.typing import ArrayLike

from weldbim.demo.ifc_shapes import ShapeWriter
from weldbim.demo.pieces import BoltGroup, Grid, ModelledWeld, Piece
from weldbim.demo.profiles import Tube
from weldbim.geometry.vectors import Floats

UNITS = {"mm": 1.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}
GRID_OVERRUN = 1500  # mm by which a grid line runs past the last one that it crosses


@dataclass
class Model:
    """`shape` is extrusion, brep, mapped or tessellation. `turn` and `shift` move the whole model."""

    pieces: Sequence[Piece]
    bolts: Sequence[BoltGroup] = ()
    welds: Sequence[ModelledWeld] = ()
    schema: str = "IFC4"
    unit: str = "mm"
    shape: str = "extrusion"
    turn: Floats = field(default_factory=lambda: np.eye(3))
    shift: ArrayLike = (0, 0, 0)
    grid: Grid | None = None

    def to_bytes(self) -> bytes:
        """Return the IFC file, which is the same each time."""
        return _Writer(self).file.to_string().encode()

    def write(self, path: Path) -> Path:
        """Write the IFC file, and return its path."""
        _Writer(self).file.write(str(path))
        return path


def global_id(key: str) -> str:
    """Return the GlobalId that this key always gives."""
    return ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, key).hex)


class _Writer(ShapeWriter):
    def __init__(self, model: Model) -> None:
        super().__init__(ifcopenshell.file(schema=model.schema), 1 / UNITS[model.unit])
        self.file.header.file_name.time_stamp = "2026-01-01T00:00:00"
        self.model, self.count = model, 0
        project = self.rooted(
            "IfcProject", Name="Sample", RepresentationContexts=[self.context], UnitsInContext=self.units()
        )
        site = self.rooted("IfcSite", Name="Site", CompositionType="ELEMENT")
        self.rooted("IfcRelAggregates", RelatingObject=project, RelatedObjects=[site])
        elements = [self.element(piece) for piece in model.pieces]
        loose = [element for element, piece in zip(elements, model.pieces, strict=True) if piece.assembly is None]
        for key in dict.fromkeys(piece.assembly for piece in model.pieces if piece.assembly is not None):
            loose.append(
                self.rooted("IfcElementAssembly", Name="ASSEMBLY", Tag=key.split("#")[0], PredefinedType="NOTDEFINED")
            )
            members = [element for element, piece in zip(elements, model.pieces, strict=True) if piece.assembly == key]
            self.rooted("IfcRelAggregates", RelatingObject=loose[-1], RelatedObjects=members)
        for name in dict.fromkeys(piece.material for piece in model.pieces if piece.material):
            made = [element for element, piece in zip(elements, model.pieces, strict=True) if piece.material == name]
            self.rooted("IfcRelAssociatesMaterial", RelatedObjects=made, RelatingMaterial=self.new("IfcMaterial", name))
        loose += [self.fastener(group) for group in model.bolts]
        by_mark = {piece.mark: element for element, piece in zip(elements, model.pieces, strict=True)}
        loose += [self.weld(bead, by_mark) for bead in model.welds]
        loose += [self.grid(model.grid)] if model.grid else []
        self.rooted("IfcRelContainedInSpatialStructure", RelatedElements=loose, RelatingStructure=site)

    def rooted(self, kind: str, **attributes: Any) -> Any:
        self.count += 1
        return self.new(kind, GlobalId=global_id(str(self.count)), **attributes)

    def units(self) -> Any:
        length = self.new("IfcSIUnit", None, "LENGTHUNIT", "MILLI" if self.model.unit == "mm" else None, "METRE")
        if self.model.unit not in ("mm", "m"):
            factor = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", UNITS[self.model.unit] / 1000), length)
            powers = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            length = self.new("IfcConversionBasedUnit", powers, "LENGTHUNIT", self.model.unit, factor)
        return self.new("IfcUnitAssignment", [length, self.new("IfcSIUnit", None, "PLANEANGLEUNIT", None, "RADIAN")])

    def placed(self, piece: Piece, body: Any) -> dict[str, Any]:
        """A mirrored model keeps right-handed placements: each piece's own x is turned over by its mapping."""
        x, _, z = piece.axes @ self.model.turn.T
        mirrored = np.linalg.det(self.model.turn) < 0
        if mirrored or self.model.shape == "mapped":
            ways = [self.direction(way) for way in ((-1 if mirrored else 1, 0, 0), (0, 1, 0), (0, 0, 1))]
            target = self.new("IfcCartesianTransformationOperator3D", *ways[:2], self.point((0, 0, 0)), 1.0, ways[2])
            source = self.new("IfcRepresentationMap", self.axes(), body)
            body = self.body("MappedRepresentation", [self.new("IfcMappedItem", source, target)])
        origin = self.model.turn @ np.array(piece.origin, float) + self.model.shift
        placement = self.new("IfcLocalPlacement", None, self.axes(origin, z, -x if mirrored else x))
        return {
            "ObjectPlacement": placement,
            "Representation": self.new("IfcProductDefinitionShape", None, None, [body]),
        }

    def element(self, piece: Piece) -> Any:
        faceted = self.model.shape in ("brep", "tessellation")
        body = self.facets(piece, as_triangles=self.model.shape == "tessellation") if faceted else self.swept(piece)
        shape = self.placed(piece, body)
        element = self.rooted(
            piece.ifc_class, Name=piece.name, Description=piece.section or None, Tag=piece.mark, **shape
        )
        for opening in piece.openings:
            void = self.rooted("IfcOpeningElement", **self.placed(opening, self.swept(opening)))
            self.rooted("IfcRelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=void)
        self.describe(element, piece.properties)
        return element

    def describe(self, element: Any, sets: Mapping[str, Mapping[str, Any]]) -> None:
        """A float is a length in mm."""
        kinds = {str: "IfcLabel", bool: "IfcBoolean", int: "IfcCountMeasure", float: "IfcPositiveLengthMeasure"}
        for name, values in sets.items():
            singles = [
                self.new(
                    "IfcPropertySingleValue",
                    key,
                    None,
                    self.new(kinds[type(value)], value * self.per_mm if isinstance(value, float) else value),
                )
                for key, value in values.items()
            ]
            definition = self.rooted("IfcPropertySet", Name=name, HasProperties=singles)
            self.rooted("IfcRelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=definition)

    def weld(self, bead: ModelledWeld, parts: dict[str, Any]) -> Any:
        shape = self.placed(bead.body, self.swept(bead.body)) if bead.body else {}
        weld = self.rooted("IfcFastener", Name="Weld", **shape)
        self.describe(weld, bead.properties)
        if bead.parts:
            first, second = (parts[mark] for mark in bead.parts)
            self.rooted(
                "IfcRelConnectsWithRealizingElements",
                RelatingElement=first,
                RelatedElement=second,
                RealizingElements=[weld],
            )
        return weld

    def fastener(self, group: BoltGroup) -> Any:
        across = np.eye(3)[np.argmin(np.abs(group.axis))]
        first = Piece("", Tube(group.diameter), group.length, group.heads[0], group.axis, across)
        head = shapely.Polygon(
            [0.87 * group.diameter * np.array([np.cos(turn), np.sin(turn)]) for turn in np.arange(6) * np.pi / 3]
        )
        items = []
        for at in (np.array(group.heads, float) - group.heads[0]) @ first.axes.T:
            height = 0.6 * group.diameter
            items += [
                self.extrusion(first.profile, group.length, at),
                self.extrusion(head, height, at - (0, 0, height)),
            ]
        sizes = {"NominalDiameter": group.diameter * self.per_mm, "NominalLength": group.length * self.per_mm}
        return self.rooted(
            "IfcMechanicalFastener", Name="Bolt group", **sizes, **self.placed(first, self.body("SweptSolid", items))
        )

    def grid(self, grid: Grid) -> Any:
        def ends(crossed: Mapping[str, float]) -> tuple[float, float]:
            return min(crossed.values()) - GRID_OVERRUN, max(crossed.values()) + GRID_OVERRUN

        def axis(tag: str, points: list[tuple[float, float]]) -> Any:
            return self.new("IfcGridAxis", tag, self.new("IfcPolyline", [self.point(at) for at in points]), True)

        letters = [axis(tag, [(x, y) for y in ends(grid.numbers)]) for tag, x in grid.letters.items()]
        numbers = [axis(tag, [(x, y) for x in ends(grid.letters)]) for tag, y in grid.numbers.items()]
        curves = self.new("IfcGeometricCurveSet", [one.AxisCurve for one in letters + numbers])
        plan = self.new("IfcShapeRepresentation", self.context, "FootPrint", "GeometricCurveSet", [curves])
        x, _, z = self.model.turn.T
        return self.rooted(
            "IfcGrid",
            ObjectPlacement=self.new("IfcLocalPlacement", None, self.axes(self.model.shift, z, x)),
            Representation=self.new("IfcProductDefinitionShape", None, None, [plan]),
            UAxes=letters,
            VAxes=numbers,
        )
