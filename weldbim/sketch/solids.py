"""From a sketch's outlines to solids: which lie on which, and which stand up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from weldbim.geometry.extrude import prism
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import WORLD, Floats, Z, connected, norm
from weldbim.joints.contact.bevels import WIDEST_ROOT
from weldbim.model.parts import AssumedSize, Part
from weldbim.model.section_outlines import section_outline
from weldbim.model.sketch import Outline, Sketch
from weldbim.model.steel import AssumedSteel
from weldbim.sketch.label_check import HOLLOW_SHAPES, OPEN_SECTION, TRUE_TO_SIZE, check_against_label, standing_height
from weldbim.sketch.lying_sections import LYING_SHAPES, bounding_sides, lying_section, uncut_holes

STANDS_HIGH = 150.0  # mm, where the label gives no height
OVERLAP_SLACK = 0.01  # mm, so that outlines which overlap by just the gap tolerance still butt


@dataclass(frozen=True, eq=False, kw_only=True)
class StackedPart:
    """A part of a sketch, as a solid."""

    outline: Outline
    part: Part
    level: float  # of its underside
    stands: bool
    flat: shapely.Polygon  # where its face is plain plate
    doubts: tuple[str, ...] = ()  # about its label and outline, for review


def connections(sketch: Sketch, gap: float) -> list[list[Outline]]:
    """Return the sets of outlines that touch, or that no more than a root gap keeps apart, from left to right."""
    shapes = [outline.shape for outline in sketch.outlines]
    group = connected(len(shapes), shapely.STRtree(shapes).query(shapes, "dwithin", gap + WIDEST_ROOT).T.tolist())
    found = [[sketch.outlines[index] for index in np.flatnonzero(group == number)] for number in np.unique(group)]
    return sorted(found, key=lambda outlines: min(outline.shape.bounds[:2] for outline in outlines))


def stack(
    outlines: Sequence[Outline], sketch: Sketch, *, mark: str, gap: float, assumed: AssumedSteel
) -> list[StackedPart]:
    """Return the parts of the connection `mark`, lowest first. Each rests on the highest that it overlaps."""
    stacked: list[StackedPart] = []
    for outline in sorted(outlines, key=_stacking_order):
        under = [other for other in stacked if not other.stands and _overlaps(outline, other.outline, gap)]
        level = max((other.level + _lying_thickness(other.outline) for other in under), default=0.0)
        stands = bool(under) and _is_end_on(outline)
        doubts = _doubts(outline, stands=stands)
        if stands:
            solid, flat = _standing_solid(outline, level), outline.shape
        else:
            covered = _is_covered(outline, outlines, gap)
            solid, flat = _lying_solid(outline, level, sketch.loose_lines, covered=covered)
        part = replace(_make_part(outline, solid, mark, assumed), assumed=_assumed_size(outline, solid, stands=stands))
        if outline.label.section and not stands:
            part = replace(part, holes=uncut_holes(outline.shape, solid, level=level, web=outline.label.section.web))
        stacked.append(StackedPart(outline=outline, part=part, level=level, stands=stands, flat=flat, doubts=doubts))
    return stacked


def _stacking_order(outline: Outline) -> tuple[bool, bool, bool, float]:
    """Rank plates by size, the largest lowest; then angles and channels, what is labelled TOP, and what stands."""
    section = outline.label.section
    is_angle_or_channel = section is not None and section.shape in LYING_SHAPES
    return _is_end_on(outline), outline.label.on_top, is_angle_or_channel, -outline.shape.area


def _overlaps(upper: Outline, lower: Outline, gap: float) -> bool:
    """Tell whether two outlines share more than a sliver, which would be a butt that is drawn a little tight."""
    shared = shapely.Polygon(upper.shape.exterior).intersection(lower.shape)
    # A plate on edge shares a strip no wider than it is thick, and that has to count whatever the gap tolerance.
    half_sliver = min(gap / 2 + OVERLAP_SLACK, upper.label.thickness / 3)
    return not shared.buffer(-half_sliver).is_empty


def _is_covered(outline: Outline, outlines: Sequence[Outline], gap: float) -> bool:
    order = _stacking_order(outline)
    return any(_stacking_order(other) > order and _overlaps(other, outline, gap) for other in outlines)


def _doubts(outline: Outline, *, stands: bool) -> tuple[str, ...]:
    doubts = list(outline.label.doubts)
    if misfit := check_against_label(outline, stands=stands):
        doubts.append(misfit)
    return tuple(f"{outline.name} {doubt}." for doubt in doubts)


def _make_part(outline: Outline, solid: Solid, assembly_mark: str, assumed: AssumedSteel) -> Part:
    label = outline.label
    profile = label.section.name if label.section else ""
    is_tube = label.section is not None and label.section.shape in HOLLOW_SHAPES
    return Part(
        id=outline.id,
        name="" if profile else "PLATE",
        mark=label.mark,
        profile=profile,
        steel=label.steel or (assumed.tube if is_tube else assumed.plate),
        solid=solid,
        assembly_id=assembly_mark,
        assembly_mark=assembly_mark,
    )


def _assumed_size(outline: Outline, solid: Solid, *, stands: bool) -> AssumedSize | None:
    """Return the height of a standing part whose label has none, or the thickness of a section that is made a plate."""
    if stands:
        return None if standing_height(outline) else AssumedSize("height", STANDS_HIGH, Z)
    section, thickness = outline.label.section, _lying_thickness(outline)
    is_one_wall = section and section.shape != "flat" and np.isclose(np.ptp(solid.bounds[:, 2]), thickness)
    return AssumedSize("thickness", thickness, Z) if is_one_wall else None


def _standing_solid(outline: Outline, level: float) -> Solid:
    """Extrude an outline to its height. A tube that is drawn without its bore is given one."""
    section, shape = outline.label.section, outline.shape
    if section is not None and section.shape in HOLLOW_SHAPES and not shape.interiors:
        shape = shape.difference(shape.buffer(-outline.label.thickness, join_style="mitre"))
    return prism(shape, level, level + (standing_height(outline) or STANDS_HIGH), WORLD)


def _lying_solid(
    outline: Outline, level: float, lines: Sequence[Floats], *, covered: bool
) -> tuple[Solid, shapely.Polygon]:
    """Return a lying part's solid, and where its face is plain plate. A section under another part is a plate."""
    section = outline.label.section
    if section and not covered and (lying := lying_section(outline.shape, section, level=level, lines=lines)):
        return lying
    return prism(outline.shape, level, level + _lying_thickness(outline), WORLD), outline.shape


def _lying_thickness(outline: Outline) -> float:
    """Return the thickness of the wall that an outline shows. An I shows its flange unless it is drawn as deep."""
    section = outline.label.section
    if section and section.shape == "i" and not _is_true_to_size(_drawn_sizes(outline)[0], section.depth):
        return section.flange
    return outline.label.thickness


def _is_end_on(outline: Outline) -> bool:
    """Tell whether a plate is drawn as wide as it is thick, or a section as its own cross-section."""
    label, shape, drawn = outline.label, outline.shape, _drawn_sizes(outline)
    section = label.section
    if section is None or section.shape == "flat":
        return label.height is not None or _is_true_to_size(drawn[0], label.thickness)
    if section.shape not in HOLLOW_SHAPES and shape.area > OPEN_SECTION * shape.convex_hull.area:
        return False
    if section.shape == "angle":
        return True
    nominal = sorted((section.depth, section.width))
    bounding = np.sort(np.ptp(shapely.get_coordinates(section_outline(section).minimum_rotated_rectangle), axis=0))
    return all(map(_is_true_to_size, drawn, nominal)) or all(map(_is_true_to_size, drawn, bounding))


def _drawn_sizes(outline: Outline) -> Floats:
    """Return the width and the length of the least rectangle round an outline."""
    return norm(bounding_sides(outline.shape)[1])


def _is_true_to_size(drawn: float, true: float) -> bool:
    return abs(drawn - true) <= TRUE_TO_SIZE * true


def nearest_part(points: Floats, stacked: Iterable[StackedPart]) -> StackedPart:
    """Return the part at an end of a line, or nearest to one. Of several, the uppermost is taken."""
    ends = shapely.multipoints(points[[0, -1]])
    return min(stacked, key=lambda one: (round(shapely.Polygon(one.outline.shape.exterior).distance(ends)), -one.level))
