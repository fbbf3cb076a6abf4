"""The weld schedule: a row for each weld mark."""

import csv
import io

from weldbim.model.joints import Job

Cell = str | float | None

HEADINGS = (
    "mark",
    "assembly",
    "part",
    "support",
    "type",
    "leg [mm]",
    "throat [mm]",
    "length [mm]",
    "count",
    "total length [mm]",
    "made",
    "status",
    "utilisation",
    "governed by",
)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def schedule_rows(job: Job) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for assembly in job.assemblies:
        count = len(assembly.copies)
        for joint in assembly.joints:
            marks = [assembly.part(part_id).mark if part_id in assembly.index else "" for part_id in joint.parts]
            used = None if joint.utilisation is None else round(min(joint.utilisation, 999), 3)
            for weld in joint.welds:
                leg = None if weld.leg is None else round(weld.leg, 2)
                sizes = [leg, round(weld.throat, 2), round(weld.length, 1), count, round(count * weld.length, 1)]
                made = "site" if weld.site else "shop"
                rows.append(
                    [weld.mark, assembly.mark, *marks, weld.type, *sizes, made, joint.status, used, weld.governed_by]
                )
    return rows


def schedule_csv(job: Job) -> bytes:
    """UTF-8 with a byte-order mark, which is how a spreadsheet knows the encoding."""
    stream = io.StringIO()
    csv.writer(stream).writerows([HEADINGS, *([_as_text(cell) for cell in row] for row in schedule_rows(job))])
    return stream.getvalue().encode("utf-8-sig")


def _as_text(cell: Cell) -> Cell:
    """A leading apostrophe keeps a spreadsheet from running a mark as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
