"""The parts list, the bolt lists and the weld schedule of a sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from weldbim.draft.annotation.callouts import like_joints, short_marks
from weldbim.draft.paper.lettering import LINE_PITCH, SMALL, TEXT, wrapped
from weldbim.draft.paper.shapes import Align, Shape, Text, line, rectangle
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import floats
from weldbim.model.jobs import Assembly
from weldbim.model.joints import DesignedJoint
from weldbim.model.marks import natural_order
from weldbim.model.parts import BoltLot, Part
from weldbim.model.section_names import plate_sides
from weldbim.model.welds import Weld
from weldbim.parts.frames import blank_sides
from weldbim.parts.plate_names import name_fits
from weldbim.units import INCH

WIDTH = 180.0  # mm, as the title block
PAD = 1.1  # mm between a cell's lines and its text
ABOVE_RULE = 1.5  # mm from the top of a table to its title
MOST_JOINED = 16  # marks that a row of bolts names: about two lines
HIGHEST_UTILISATION = 99.0  # that is printed, so that it fits its column


@dataclass(frozen=True)
class Column:
    """A column of a table. Its width is in mm."""

    heading: str
    width: float
    align: Align = "left"


PARTS = (
    Column("MARK", 34),
    Column("QTY", 11, "right"),
    Column("PROFILE", 49),
    Column("GRADE", 30),
    Column("LENGTH", 20, "right"),
    Column("EACH", 18, "right"),
    Column("TOTAL", 18, "right"),
)
BOLTS = (
    Column("SIZE", 20),
    Column("LENGTH", 20, "right"),
    Column("GRADE", 30),
    Column("QTY", 14, "right"),
    Column("JOINS TO", 96),
)
WELDS = (
    Column("WELD", 27),
    Column("PARTS", 40),
    Column("TYPE", 30),
    Column("SIZE", 19),
    Column("LENGTH", 17, "right"),
    Column("QTY", 10, "right"),
    Column("MADE", 13),
    Column("STATUS", 24),
)


class Row(NamedTuple):
    """The cells of one row. That of a weld which fails is drawn in red."""

    cells: list[str]
    failed: bool = False


def parts_list(assembly: Assembly, notation: Notation, tallest: float) -> list[list[Shape]]:
    """Draw the list of an assembly's parts, as one table or as several of about `tallest` mm."""
    if not assembly.parts:
        return []
    by_mark: dict[str, list[Part]] = {}
    for part in assembly.parts:
        by_mark.setdefault(part.mark, []).append(part)
    rows = [Row(_part_cells(alike, notation)) for alike in by_mark.values()]
    rows.append(Row(["ONE ASSEMBLY", "", "", "", "", "", notation.mass(sum(part.mass for part in assembly.parts))]))
    return draw_table(f"PARTS FOR ONE ASSEMBLY (MASS IN {notation.mass_unit})", PARTS, rows, tallest)


def _part_cells(alike: list[Part], notation: Notation) -> list[str]:
    """Return the row of the parts list for the parts of one mark."""
    part = alike[0]
    length, profile = _cut_length_and_profile(part, notation)
    grade = f"{part.steel.name} (assumed)" if part.steel.assumed else part.steel.name
    each, total = notation.mass(part.mass), notation.mass(sum(one.mass for one in alike))
    cut = notation.length(length)
    if part.assumed and part.assumed.name == "height":  # that is its length, or else the width in its profile
        if cut == notation.length(part.assumed.size):
            cut += " (assumed)"
        else:
            profile += f" ({notation.length(part.assumed.size)} assumed)"
    return [part.mark, str(len(alike)), profile, grade, cut, each, total]


def _cut_length_and_profile(part: Part, notation: Notation) -> tuple[float, str]:
    """Return the length to cut, and the profile. A plate with no true name in the model is given its own sizes."""
    normal = part.solid.plate_normal
    widths = part.profile.upper().replace("X", "*").split("*")[1:]
    if plate_sides(part.solid) is None or normal is None:
        length = float(np.ptp(part.solid.vertices @ part.solid.lengthwise))
        if widths == [notation.length(length)]:  # a flat that is bent across its width is cut to its girth
            length = part.solid.volume / part.solid.thickness / length
        return length, part.profile or part.name
    width, length = blank_sides(part.solid, normal, part.holes)
    if not part.profile or part.profile_measured or not name_fits(part.profile, (part.solid.thickness, width, length)):
        return length, f"PL{notation.size(part.solid.thickness)}×{notation.length(width)}"
    if notation.length(length) in widths:
        width, length = length, width  # the profile already names the longer side
    return length, part.profile


def bolt_lists(assembly: Assembly, notation: Notation, tallest: float) -> list[list[Shape]]:
    """Draw the lists of an assembly's site bolts and shop bolts. Where its instances differ, a list is for them all."""
    tables = []
    for place, site in (("SITE", True), ("SHOP", False)):
        lots = [lot for lot in assembly.bolts if lot.site == site]
        alike = all(len(set(lot.counts)) == 1 for lot in lots)
        rows = [Row(_bolt_cells(lot, lot.counts[0] if alike else sum(lot.counts), assembly, notation)) for lot in lots]
        scope = "ONE ASSEMBLY" if alike else f"ALL {len(assembly.instances)} ASSEMBLIES"
        tables += draw_table(f"{place} BOLTS FOR {scope}", BOLTS, rows, tallest)
    return tables


def _bolt_cells(lot: BoltLot, count: int, assembly: Assembly, notation: Notation) -> list[str]:
    """Return the row for one kind of bolt. It is named in its own units, whatever those of the sheet are."""
    sixteenths = lot.diameter / INCH * 16
    is_metric = abs(lot.diameter - round(lot.diameter)) <= abs(sixteenths - round(sixteenths)) * INCH / 16
    own = replace(notation, inches=not is_metric)
    size = f"M{round(lot.diameter)}" if is_metric else f"Ø{own.length(lot.diameter)}"
    marks = [*lot.joins, *sorted({assembly.parts[index].mark for index in lot.within}, key=natural_order)]
    joins = ", ".join(marks[:MOST_JOINED]) or "no steel in the model"
    if len(marks) > MOST_JOINED:
        joins += f" and {len(marks) - MOST_JOINED} more"
    return [size, own.length(lot.length) if lot.length else "not given", lot.grade or "not given", str(count), joins]


def weld_schedule(
    assembly: Assembly, notation: Notation, tallest: float, most_letters: float = np.inf
) -> list[list[Shape]]:
    """Draw the schedule of an assembly's welds, as one table or as several of about `tallest` mm.

    Like welds share a row, unless their marks would take more than `most_letters`.
    """
    rows = []
    for joints in like_joints(assembly):
        alike: dict[tuple[object, ...], list[Weld]] = {}
        for weld in (weld for joint in joints for weld in joint.welds):
            alike.setdefault((weld.section, notation.length(weld.length)), []).append(weld)
        parts, status = " to ".join(assembly.marks(joints[0].parts)), _status_cell(joints)
        for welds in (some for every in alike.values() for some in _in_short_rows(every, most_letters)):
            cells = [short_marks(welds), parts, *_weld_cells(welds, notation), status]
            rows.append(Row(cells, failed=joints[0].status == "fail"))
    return draw_table("WELDS FOR ONE ASSEMBLY", WELDS, rows, tallest)


def _in_short_rows(welds: list[Weld], most_letters: float) -> list[list[Weld]]:
    if len(short_marks(welds)) <= most_letters:
        return [welds]
    in_order, half = sorted(welds, key=lambda weld: weld.number), len(welds) // 2
    return _in_short_rows(in_order[:half], most_letters) + _in_short_rows(in_order[half:], most_letters)


def _weld_cells(alike: list[Weld], notation: Notation) -> list[str]:
    """Return the type, size, length and number of like welds, and where they are made."""
    weld = alike[0]
    size = notation.weld_size(weld) or "full pen."
    if weld.fillet_over:
        size += f" + {notation.size(weld.fillet_over, up=True)}"
    return [weld.description, size, notation.length(weld.length), str(len(alike)), "site" if weld.site else "shop"]


def _status_cell(joints: Sequence[DesignedJoint]) -> str:
    """Return the status of like joints, with the highest utilisation among them."""
    status = joints[0].status.upper()
    worst = max((joint.utilisation for joint in joints if joint.utilisation is not None), default=None)
    return status if worst is None else f"{status} {min(worst, HIGHEST_UTILISATION):.2f}"


def draw_heading(title: str) -> list[Shape]:
    """Draw a table's title, over a rule that starts at the origin."""
    return [Text(title, floats((0, ABOVE_RULE)), height=TEXT), line("TITLE-BLOCK", (0, 0), (WIDTH, 0))]


def draw_table(title: str, columns: Sequence[Column], rows: list[Row], tallest: float) -> list[list[Shape]]:
    """Draw one table, or several if it is taller than `tallest`. Each has its top left corner at the origin."""
    tables: list[list[Shape]] = []
    level = -tallest
    for row in rows:
        if level <= -tallest:
            tables.append(draw_heading(title + (", CONTINUED" if tables else "")))
            level = _add_row(
                tables[-1], columns, Row([column.heading for column in columns]), top=0.0, rule="TITLE-BLOCK"
            )
        level = _add_row(tables[-1], columns, row, top=level, rule="TABLE")
    return tables


def _add_row(shapes: list[Shape], columns: Sequence[Column], row: Row, *, top: float, rule: str) -> float:
    """Add a row to a table's shapes, with a line under it on the layer `rule`. Return the level of that line."""
    texts = [wrapped(cell, column.width - 2 * PAD, SMALL) for column, cell in zip(columns, row.cells, strict=True)]
    bottom = top - 2 * PAD - SMALL - (max(map(len, texts)) - 1) * LINE_PITCH * SMALL
    left = 0.0
    for column, lines in zip(columns, texts, strict=True):
        x = left + PAD if column.align == "left" else left + column.width - PAD
        for index, words in enumerate(filter(None, lines)):
            at = floats((x, top - PAD - SMALL - index * LINE_PITCH * SMALL))
            shapes.append(Text(words, at, "WELD-FAIL" if row.failed else "TEXT", height=SMALL, align=column.align))
        shapes.append(line("TABLE", (left, top), (left, bottom)))
        left += column.width
    shapes += [line("TABLE", (WIDTH, top), (WIDTH, bottom)), line(rule, (0, bottom), (WIDTH, bottom))]
    if row.failed:
        shapes.append(rectangle("WELD-FAIL", floats([(0, bottom), (WIDTH, top)])))
    return bottom
