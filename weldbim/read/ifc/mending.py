"""Changes to an open model that let the kernel build what the exporter meant. The file on disk is not touched."""

from dataclasses import replace
from typing import Any

import shapely

from weldbim.counts import counted
from weldbim.read.ifc.file import Opened


def mended(opened: Opened) -> Opened:
    """Mend the open file, and return it with a notice of anything that had to be assumed."""
    for profile in opened.file.by_type("IfcCenterLineProfileDef"):
        _give_outline(opened.file, profile)
    return replace(opened, notices=opened.notices + _fill_empty_placements(opened.file, opened.damaged))


def _fill_empty_placements(file: Any, damaged: frozenset[int]) -> tuple[str, ...]:
    """Read a placement that is left empty as no shift, and return a notice if there is one. A lost one stays lost."""
    placements = file.by_type("IfcLocalPlacement")
    empty = [one for one in placements if one.RelativePlacement is None and one.id() not in damaged]
    if not empty:
        return ()
    no_shift = file.create_entity("IfcAxis2Placement3D", file.create_entity("IfcCartesianPoint", (0.0, 0.0, 0.0)))
    for placement in empty:
        placement.RelativePlacement = no_shift
    count = counted(len(empty), "placement in the model is", "placements in the model are")
    return (f"{count} empty, which is read as no shift and no turn.",)


def _give_outline(file: Any, profile: Any) -> None:
    """Replace a bent plate's centre line and thickness by its outline. The kernel would fill the line in."""
    points = getattr(profile.Curve, "Points", None) if profile.Curve and profile.Curve.is_a("IfcPolyline") else None
    if not points or len(points) < 2 or (profile.Thickness or 0) <= 0:
        return
    line = shapely.LineString([point.Coordinates[:2] for point in points])
    outline = line.buffer(profile.Thickness / 2, cap_style="flat", join_style="mitre")
    if outline.is_empty or not isinstance(outline, shapely.Polygon):
        return
    outer, *inner = (_polyline(file, ring) for ring in shapely.get_rings(outline))
    kind = "IfcArbitraryProfileDefWithVoids" if inner else "IfcArbitraryClosedProfileDef"
    closed = file.create_entity(kind, "AREA", profile.ProfileName, outer, *([inner] if inner else []))
    for solid in file.get_inverse(profile):
        if solid.is_a("IfcSweptAreaSolid") and solid.SweptArea == profile:
            solid.SweptArea = closed


def _polyline(file: Any, ring: shapely.LinearRing) -> Any:
    corners = [file.create_entity("IfcCartesianPoint", corner) for corner in ring.coords[:-1]]
    return file.create_entity("IfcPolyline", [*corners, corners[0]])
