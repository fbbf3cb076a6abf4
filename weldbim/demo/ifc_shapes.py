"""The IFC geometry of a sample model's pieces."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from weldbim.demo.pieces import Piece
from weldbim.demo.profiles import Tube


class ShapeWriter:
    """Adds points, axes and bodies to an IFC file. It takes mm, and `per_mm` turns them into the file's unit."""

    def __init__(self, file: Any, per_mm: float) -> None:
        self.file, self.per_mm, self.new = file, per_mm, file.create_entity
        self.context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5 * per_mm, self.axes())

    def point(self, at: ArrayLike) -> Any:
        return self.new("IfcCartesianPoint", (np.array(at, float) * self.per_mm).tolist())

    def direction(self, way: ArrayLike) -> Any:
        return self.new("IfcDirection", np.array(way, float).tolist())

    def axes(self, origin: ArrayLike = (0, 0, 0), z: ArrayLike = (0, 0, 1), x: ArrayLike = (1, 0, 0)) -> Any:
        return self.new("IfcAxis2Placement3D", self.point(origin), self.direction(z), self.direction(x))

    def body(self, kind: str, items: list[Any]) -> Any:
        return self.new("IfcShapeRepresentation", self.context, "Body", kind, items)

    def extrusion(self, outline: shapely.Polygon | Tube, length: float, start: ArrayLike = (0, 0, 0)) -> Any:
        if isinstance(outline, Tube):
            sizes = [size * self.per_mm for size in (outline.diameter / 2, outline.wall) if size]
            centre = self.new("IfcAxis2Placement2D", self.point((0, 0)))
            profile = self.new(
                "IfcCircleHollowProfileDef" if outline.wall else "IfcCircleProfileDef", "AREA", None, centre, *sizes
            )
        else:
            corners = [[self.point(at) for at in ring.coords[:-1]] for ring in shapely.get_rings(outline)]
            outer, *inner = [self.new("IfcPolyline", [*ring, ring[0]]) for ring in corners]
            kind = "IfcArbitraryProfileDefWithVoids" if inner else "IfcArbitraryClosedProfileDef"
            profile = self.new(kind, "AREA", None, outer, *([inner] if inner else []))
        return self.new(
            "IfcExtrudedAreaSolid", profile, self.axes(start), self.direction((0, 0, 1)), length * self.per_mm
        )

    def swept(self, piece: Piece) -> Any:
        """Return a body that is extruded, and clipped by the piece's cuts."""
        solid = self.extrusion(piece.profile, piece.length)
        for point, away in piece.cuts:
            normal = piece.axes @ np.array(away, float)
            across = np.cross(normal, np.eye(3)[np.argmin(np.abs(normal))])
            plane = self.new("IfcPlane", self.axes(piece.axes @ np.subtract(point, piece.origin), normal, across))
            solid = self.new(
                "IfcBooleanClippingResult", "DIFFERENCE", solid, self.new("IfcHalfSpaceSolid", plane, False)
            )
        more = [self.extrusion(profile, length, (0, 0, start)) for profile, start, length in piece.more]
        return self.body("Clipping" if piece.cuts else "SweptSolid", [solid, *more])

    def facets(self, piece: Piece, *, as_triangles: bool) -> Any:
        """Return a body of flat faces. A cut must cross the whole section."""
        outline = shapely.orient_polygons(piece.profile.polygon() if isinstance(piece.profile, Tube) else piece.profile)
        rings = [np.array(ring.coords[:-1]) for ring in shapely.get_rings(outline)]
        flat = np.vstack(rings)
        low, high = np.zeros(len(flat)), np.full(len(flat), float(piece.length))
        for point, away in piece.cuts:
            normal = piece.axes @ np.array(away, float)
            level = (normal @ (piece.axes @ np.subtract(point, piece.origin)) - flat @ normal[:2]) / normal[2]
            low, high = (low, level) if normal[2] > 0 else (level, high)
        points = np.vstack([np.column_stack([flat, low]), np.column_stack([flat, high])])
        loops = np.split(np.arange(len(flat)), np.cumsum([len(ring) for ring in rings])[:-1])
        sides = [
            [a, b, b + len(flat), a + len(flat)] for loop in loops for a, b in zip(loop, np.roll(loop, -1), strict=True)
        ]
        if as_triangles:
            corners = shapely.get_coordinates(shapely.orient_polygons(shapely.constrained_delaunay_triangles(outline)))
            cap = np.abs(corners[:, None] - flat).sum(axis=2).argmin(axis=1).reshape(-1, 4)[:, :3]
            triangles = np.vstack(
                [cap[:, ::-1], cap + len(flat), np.array(sides)[:, :3], np.array(sides)[:, [0, 2, 3]]]
            )
            listed = self.new("IfcCartesianPointList3D", (points * self.per_mm).tolist())
            faces = self.new(
                "IfcTriangulatedFaceSet", Coordinates=listed, Closed=True, CoordIndex=(triangles + 1).tolist()
            )
            return self.body("Tessellation", [faces])
        corners = [self.point(at) for at in points]
        faces = []
        ends: list[list[Any]] = [[loop[::-1] for loop in loops], [loop + len(flat) for loop in loops]]
        for bounds in ends + [[side] for side in sides]:
            kinds = ["IfcFaceOuterBound"] + ["IfcFaceBound"] * (len(bounds) - 1)
            polygons = [self.new("IfcPolyLoop", [corners[index] for index in bound]) for bound in bounds]
            faces.append(
                self.new("IfcFace", [self.new(kind, loop, True) for kind, loop in zip(kinds, polygons, strict=True)])
            )
        return self.body("Brep", [self.new("IfcFacetedBrep", self.new("IfcClosedShell", faces))])
