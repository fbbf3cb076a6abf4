"""An enlarged detail of each groove's preparation, and of each feather edge that is trimmed back for its weld."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from weldbim.draft.annotation.callouts import short_marks
from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.row import Row
from weldbim.draft.paper.lettering import SMALL, wrapped
from weldbim.draft.paper.shapes import Curve, Hatch, Line, Shape, Text, arrowhead, extent, line
from weldbim.draft.projection.view import looking_from
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.figure import Figure, with_title
from weldbim.draft.views.joint_section import BACKING, JointSection, direction
from weldbim.geometry.vectors import Floats, X, Y, Z, floats, norm
from weldbim.model.jobs import Assembly
from weldbim.model.joint_lines import JointLine, Run
from weldbim.model.preparations import ANGLE_SLACK, Preparation, corner_angle
from weldbim.model.welds import Weld
from weldbim.parts.steps import NO_STEP, TAPER, Step, measure_step, needs_taper
from weldbim.parts.wording import rounded_levels, saddle_places
from weldbim.units import figure

HATCH_PITCH = 1.6  # mm of paper
SAME_POINT = 1e-6  # mm of paper: a corner this near a straight line is left out of the hatch's outline
ABOVE_PARTS = 3.0  # mm of paper from the parts to the ends of the angle's arc
EXTENSION_GAP, EXTENSION_OVERRUN = 0.8, 1.2  # mm of paper from the steel, and past the arc
ARROW = 1.8  # mm of paper: the length of the arc's arrowheads
ABOVE_ARC = 3.2  # mm of paper from the arc to the middle of its figure
CAPTION_WIDTH = 60.0  # mm of paper
CAPTION_PITCH = 1.6  # times the height of its letters
SEAM_BELOW = 2.0  # depths of its groove: how much of two plates on edge is drawn


@dataclass(eq=False)
class _Detail:
    """A cross-section, and the welds that share it."""

    section: JointSection
    place: str  # where on the weld it is taken, if the weld changes along its length
    welds: list[Weld] = field(default_factory=list)
    cut: set[str] = field(default_factory=set)  # the marks of the parts that are prepared
    thicker: set[str] = field(default_factory=set)  # and of those that stand out at a step


def draw_preparations(assembly: Assembly, notation: Notation) -> list[Figure]:
    """Draw a detail of each different preparation in an assembly. Flare welds have none."""
    details: dict[tuple[object, ...], _Detail] = {}
    solids = {part.id: part.solid for part in assembly.parts}
    for joint in assembly.joints:
        for weld in joint.welds:
            joint_line = joint.lines[weld.line]
            pair = [solids[part] for part in joint_line.parts if part in solids]
            step = measure_step(weld.run, joint_line, pair) if len(pair) == 2 else NO_STEP
            for place, section in _sections(weld, joint_line, step):
                sizes = round(section.thickness), round(section.skew), weld.leg, round(weld.run.trim)
                key = weld.type, section.preparation, section.form, section.step, place, sizes
                detail = details.setdefault(key, _Detail(section, place))
                detail.welds.append(weld)
                detail.cut.update(assembly.marks(joint_line.parts)[:1])
                if step.height:
                    detail.thicker.add(assembly.marks(joint_line.parts)[step.position])
    return [_draw_detail(detail, notation) for detail in details.values()]


def _sections(weld: Weld, joint_line: JointLine, step: Step) -> Iterator[tuple[str, JointSection]]:
    """Yield each cross-section that a weld needs drawn, with the words for its place."""
    run, form = weld.run, joint_line.form
    thickness = round(joint_line.thinner if form == "butt" else joint_line.thickness[0], 1)
    if weld.preparation is None:
        if run.trim:
            square_end = Preparation(angle=run.skew, root_face=0, gap=0)
            yield (
                "",
                JointSection(type=weld.type, preparation=square_end, thickness=thickness, form=form, skew=run.skew),
            )
        return
    if weld.type.startswith("flare"):
        return
    if form == "lap" and weld.type == "v":
        thickness = max(thickness, SEAM_BELOW * (weld.preparation.depth or 0))
    heel, toe = run.skew_range
    widest, square, narrowest = saddle_places(run)
    places = {widest: toe, narrowest: heel} if run.skew_varies else {"": run.skew}
    if run.has_square_sides:
        places = {widest: toe, square: 0.0, narrowest: heel}
    for place, skew in places.items():
        yield (
            place,
            JointSection(
                type=weld.type,
                preparation=weld.preparation_at(skew),
                thickness=thickness,
                form=form,
                skew=skew if abs(skew) > ANGLE_SLACK else 0.0,
                in_corner=weld.fills_corner(skew),
                step=step,
            ),
        )


def _draw_detail(detail: _Detail, notation: Notation) -> Figure:
    section, weld = detail.section, detail.welds[0]
    flips = _flips_to_match_views(weld.run, section) if weld.run.trim else np.ones(2)
    shapes = _draw_parts(section, flips)
    if weld.run.trim:
        feather = np.vstack([(0, section.thickness), section.on_plane(section.thickness)])
        shapes.append(Line(flips * feather / section.scale, "HIDDEN"))
    if weld.leg:
        corners = np.vstack([(0, 0), (0, weld.leg), weld.leg * section.plane])
        shapes.append(_draw_bead(flips * corners / section.scale))
    elif section.in_corner:
        root, ways, _ = _groove_sides(section)
        shapes.append(_draw_bead(np.vstack([root[0], root + section.fill_leg * ways]) / section.scale))
    elif section.preparation.angle:
        shapes += _dimension_angle(section)
    # Rows stand to the left, from where a wall that lies to the right could be reached only across the weld.
    rows = [*_rows_through_walls(section, notation), *_rows_along_wall(section, weld.run.trim)]
    rows = [_flipped(row, flips) for row in rows if flips[0] > 0 or row.axis == 0]
    shapes += draw_rows(rows, extent(shapes), notation)
    shapes = with_title(shapes, "TRIMMED END" if weld.leg else "PREPARATION", section.scale)
    (start, level), (end, _) = extent(shapes)
    for words in _caption(detail, notation):
        level -= CAPTION_PITCH * SMALL
        shapes.append(Text(words, floats(((start + end) / 2, level)), height=SMALL, align="centre"))
    return Figure(shapes)


def _flips_to_match_views(run: Run, section: JointSection) -> Floats:
    """Return 1 or -1 for each axis of a section, to lay it as the elevation, the plan or a cross-section shows it."""
    toward = max((-Y, Z, X), key=lambda eye: abs(eye @ run.tangents[run.main]))
    along_support, off_support = run.outward[run.main], run.normals[run.main]
    across, up = section.plane
    section_axes = np.array([across * along_support - up * off_support, up * along_support + across * off_support])
    return np.where((section_axes * looking_from(toward)[:2]).sum(axis=1) < 0, -1.0, 1.0)


def _flipped(row: Row, flips: Floats) -> Row:
    order = slice(None, None, int(flips[row.axis]))
    return replace(row, true=flips[row.axis] * row.true[order], points=flips * row.points[order])


def _draw_parts(section: JointSection, flips: Floats) -> list[Shape]:
    """Draw the two parts, hatched, and any backing strip."""
    shapes: list[Shape] = []
    # Each hatch is turned with its part, so that it never runs along a face.
    for wall, hatch_angle in zip(section.outlines(), (45.0, 135.0 - section.faces * section.skew), strict=True):
        outline = flips * wall / section.scale
        ring = shapely.get_coordinates(shapely.Polygon(outline).simplify(SAME_POINT))[:-1]
        shapes += [
            Hatch((ring,), hatch_angle * flips.prod() % 180, HATCH_PITCH),
            Line(outline, "OUTLINE"),
            Line(outline[[0, -1]], "BREAK"),
        ]
    if section.preparation.root == "backed":
        shapes.append(line("OUTLINE", *section.backing_strip() / section.scale, closed=True))
    return shapes


def _draw_bead(corners: Floats) -> Line:
    return line("WELD-BEAD", *corners, closed=True)


def _groove_sides(section: JointSection) -> tuple[Floats, Floats, float]:
    """Return where the groove's two sides leave the steel and the ways that they go on, and the right one's lean."""
    lean = 90.0 if section.in_corner else section.bevels[0]
    left, right_lean = section.end[-1], lean - section.preparation.angle
    if section.faces == 2:
        right = section.mirrored(section.end_of(1)[-1])
    elif section.in_corner:
        right = left
    else:
        right = section.outlines()[1][2]
    return floats([left, right]), floats([direction(lean), direction(right_lean)]), right_lean


def _dimension_angle(section: JointSection) -> list[Shape]:
    """Carry the groove's sides on past the steel, and draw an arc between them."""
    angle = section.preparation.angle
    feet, ways, right_lean = _groove_sides(section)
    feet = feet / section.scale
    apex = feet[0] + np.linalg.solve((ways * [[1], [-1]]).T, feet[1] - feet[0])[0] * ways[0]
    radius = float(norm(feet - apex).max()) + ABOVE_PARTS
    shapes: list[Shape] = [Curve(apex, radius, "DIMENSION", start=90 + right_lean, sweep=angle)]
    for foot, way, end, turn in zip(feet, ways, apex + radius * ways, (1, -1), strict=True):
        extension = np.array([foot + EXTENSION_GAP * way, (foot + end) / 2, end + EXTENSION_OVERRUN * way])
        shapes += [Line(extension, "DIMENSION"), arrowhead("DIMENSION", end, turn * way[::-1] * (1, -1), ARROW)]
    middle = direction(right_lean + angle / 2)
    at = apex + (radius + ABOVE_ARC * (1 + abs(middle[0]) / 2)) * middle - (0, SMALL / 2)
    return [*shapes, Text(f"{angle:g}°", at, "DIMENSION", align="centre")]


def _rows_through_walls(section: JointSection, notation: Notation) -> list[Row]:
    """Return the chain through the joint and the thickness of each wall, rounded as the part drawings round them."""
    levels = section.levels()
    figures = dict(zip(np.round(levels, 2).tolist(), rounded_levels(levels, notation.size_step), strict=True))
    if section.form == "lap" and section.faces == 2:  # plates on edge have only the depth of their groove
        depth = floats(levels[2:])
        points = np.vstack([section.on_plane(depth[0]), (-section.thickness, depth[1])])
        return [Row("chain", 1, depth, points / section.scale, fine=True)]
    walls = [[min(figures), max(figures)]]
    if section.step.height:
        lower, _, _, upper = thicker = section.levels(section.step.position)
        whole = rounded_levels(thicker, notation.size_step)[-1]
        below = rounded_levels([0, 0, -lower, upper - lower], notation.size_step)[2]
        below = below if section.step.above else whole - figures[walls[0][1]]
        walls.append(np.round([lower, upper], 2).tolist())
        figures = dict(zip(walls[1], (-below, whole - below), strict=True)) | figures
    whole_chain = sorted(figures)
    chains = [whole_chain, *(wall for wall in walls if whole_chain.index(wall[1]) - whole_chain.index(wall[0]) > 1)]
    on_paper = {level: _point_at(section, level) for level in figures}
    return [
        Row("chain", 1, floats([figures[at] for at in chain]), floats([on_paper[at] for at in chain]), fine=True)
        for chain in chains
    ]


def _point_at(section: JointSection, level: float) -> Floats:
    """Return the point on paper that a level is dimensioned from: on a face of the left wall, or else at the joint."""
    lower, _, _, upper = np.round(section.levels(0), 2)
    if level in (lower, upper):
        return floats((section.left, level)) / section.scale
    if lower < level < upper:
        return section.on_root_face(level) / section.scale
    return section.mirrored(section.end_of(1)[0 if level < lower else -1]) / section.scale


def _rows_along_wall(section: JointSection, trim: float) -> list[Row]:
    """Return the dimension of the root gap, or of what is trimmed off."""
    rows = []
    if section.preparation.gap and not section.skew:
        ends = floats([(0, section.root_levels[0]), (section.preparation.gap, section.root_levels[0])])
        rows.append(Row("chain", 0, ends[:, 0], ends / section.scale, fine=True))
    if trim:
        ends = floats([(0, 0), (trim, section.thickness)])
        rows.append(Row("chain", 0, ends[:, 0], ends / section.scale))
    return rows


def _caption(detail: _Detail, notation: Notation) -> list[str]:
    """Return the lines under the title: the welds that the detail is for, and what it does not show."""
    section, weld = detail.section, detail.welds[0]
    shape = section.preparation
    lines = [f"{short_marks(detail.welds)}: {weld.description}".upper()]
    if detail.place:
        lines += [detail.place, "THE CUT VARIES FROM TOE TO HEEL"]
    lines += _cutting_notes(detail, notation)
    if shape.gap and section.skew:
        is_wedge = shape.root_face and section.type != "square"
        lines.append(f"ROOT GAP {notation.size(shape.gap)}{' AT ITS NARROWEST' if is_wedge else ''}")
    if shape.radius:
        lines.append(f"R{notation.size(shape.radius)} AT THE ROOT")
    if shape.root == "sealed":
        lines.append("GOUGE ROOT, THEN SEAL")
    elif shape.root == "backed":
        lines.append(f"ON A BACKING STRIP, AT LEAST {' × '.join(map(notation.size, BACKING))}")
    return [row for words in lines + _step_notes(detail, notation) for row in wrapped(words, CAPTION_WIDTH, SMALL)]


def _step_notes(detail: _Detail, notation: Notation) -> list[str]:
    """Return the lines on the thicker wall of a butt: its root face, as its own drawing gives it, and its taper."""
    section, marks = detail.section, ", ".join(sorted(detail.thicker))
    if not section.step.height:
        return []
    _, bottom, top, whole = rounded_levels(section.levels(section.step.position), notation.size_step)
    root_face = f", ROOT FACE {notation.size(top - bottom)}" if 0 < top - bottom < whole else ""
    lines = [f"{marks}: {notation.size(whole)} THICK{root_face}"]
    if needs_taper(section.step.height, section.thickness):
        lines.append(f"TAPER {marks} AT 1 IN {TAPER} TO {notation.size(section.thickness)} THICK")
    return lines


def _cutting_notes(detail: _Detail, notation: Notation) -> list[str]:
    """Return the lines that say which part is cut, and how."""
    section, trim = detail.section, detail.welds[0].run.trim
    parts = "BOTH PARTS" if section.faces == 2 else ", ".join(sorted(detail.cut))
    if trim:
        return [
            f"CUT {parts} SQUARE, {notation.length(trim)} SHORT OF",
            "THE KNIFE EDGE IN THE MODEL",
            "LEAVE THE CREVICE UNWELDED",
        ]
    if not section.skew:
        return [f"CUT {parts}"] if section.type in ("bevel", "j") else []
    corner = corner_angle(section.skew, 2 if section.form == "butt" else section.faces)
    meeting = f"THE PARTS MEET AT {figure(min(corner, 360 - corner))}°"
    above, below = section.bevels
    if section.in_corner:
        return [meeting, "NO BEVEL", f"FILL TO {notation.size(section.preparation.depth or 0)} FROM THE ROOT"]
    if section.type == "square":
        return [meeting]
    if section.preparation.double:
        return [meeting, f"CUT {parts} {figure(above)}° FROM SQUARE ABOVE", f"AND {figure(below)}° BELOW"]
    if abs(above) <= ANGLE_SLACK:
        return [meeting, f"CUT {parts} SQUARE: NO BEVEL"]
    return [meeting, f"CUT {parts} {figure(above)}° FROM SQUARE"]
