"""The review list in each of its forms: the records of `welds.json`, the rows of a workbook, and a terminal's lines."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from weldbim.counts import counted
from weldbim.model.jobs import Job
from weldbim.model.review_entries import Entry, Place
from weldbim.units import INCH, System
from weldbim.write.schedule import Cell

Record = dict[str, Any]

HEADINGS = (
    "entry",
    "list",
    "kind",
    "reason",
    "what to do",
    "count",
    "parts",
    "joint",
    "grid",
    "x [mm]",
    "y [mm]",
    "z [mm]",
    "ids",
)
MOST_LINES = 6  # entries on a terminal under one reason; the files have them all
MOST_REASONS = 20  # on a terminal, for the same cause


def review_records(job: Job) -> dict[str, list[Record]]:
    """Return the lists of `welds.json` that are left to a person, by their names."""
    system, entries = job.settings.units or "metric", job.review_list
    keys = {one: entry.key for entry in entries.skipped for place in entry.places for one in place.elements}
    return {
        "review": [_record(entry, system) for entry in entries.to_decide],
        "noted": [_record(entry, system) for entry in entries.noted],
        "skipped": [{"id": one.id, "reason": one.reason, "group": keys[one.id]} for one in job.skipped],
        "skipped_groups": [_record(entry, system) for entry in entries.skipped],
    }


def _record(entry: Entry, system: System) -> Record:
    places: list[Record] = [
        {
            "parts": list(place.parts),
            "name": place.name,
            "where": where(place, system),
            "point": None if place.point is None else (place.point.round(1) + 0.0).tolist(),
            "grid": place.grid,
            "joint": place.joint,
            "elements": list(place.elements),
        }
        for place in entry.places
    ]
    return {
        "parts": list(entry.parts),
        "reason": entry.reason,
        "kind": entry.kind.value if entry.kind else "skipped",
        "key": entry.key,
        "action": entry.action,
        "subject": entry.subject,
        "count": len(places),
        "point": next((place["point"] for place in places if place["point"]), None),
        "places": places,
    }


def where(place: Place, system: System) -> str:
    """Return a place's grid and level, if it has them, and its coordinates: `B/3, +3.200 (6000, 14400, 3200 mm)`."""
    if place.point is None:
        return ""
    values, unit = (place.point / INCH, "in") if system == "us" else (place.point, "mm")
    return f"{place.grid} ({', '.join(str(round(value)) for value in values.tolist())} {unit})".strip()


def by_reason(records: Sequence[Record]) -> list[list[Record]]:
    """Gather the entries that have the same reason and the same action, so that those are said once."""
    return [list(same) for _, same in groupby(records, lambda record: (record["reason"], record["action"]))]


def review_rows(job: Job) -> list[Sequence[Cell]]:
    """Return the headings and a row for each place, or no rows if nothing is listed."""
    entries = job.review_list
    rows: list[Sequence[Cell]] = []
    for name, own in (("review", entries.to_decide), ("skipped", entries.skipped), ("noted", entries.noted)):
        for entry in own:
            matter: list[Cell] = [entry.key, name, str(entry.kind or ""), entry.reason, entry.action, len(entry.places)]
            rows += [[*matter, *_place_cells(place)] for place in entry.places]
    return [HEADINGS, *rows] if rows else []


def _place_cells(place: Place) -> list[Cell]:
    point = [None] * 3 if place.point is None else [round(value) for value in place.point.tolist()]
    return [place.name, place.joint, place.grid, *point, " ".join((*place.parts, *place.elements))]


def review_lines(data: Record) -> Iterator[str]:
    """Yield the lists in the content of `welds.json` in short: each reason once, and a line for each of its entries."""
    for title, records in (("Review", data["review"]), ("Skipped", data["skipped_groups"])):
        reasons = by_reason(records)
        for same in reasons[:MOST_REASONS]:
            yield f"{title}: {same[0]['reason']}"
            yield from (f"    {_entry_line(record)}" for record in same[:MOST_LINES])
            if rest := same[MOST_LINES:]:
                yield f"    and {counted(sum(record['count'] for record in rest), 'other place')}"
            yield f"  To do: {same[0]['action']}"
        if more := len(reasons[MOST_REASONS:]):
            yield f"{title}: and {counted(more, 'other reason')}."


def _entry_line(record: Record) -> str:
    first = record["places"][0]
    words = " at ".join(filter(None, (first["name"], first["where"])))
    others = f", and {counted(record['count'] - 1, 'like place')}" if record["count"] > 1 else ""
    return ": ".join(filter(None, (record["subject"], words + others)))
