"""Gathering a job's review items and skipped elements into entries: one for each matter between like parts."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from weldbim.counts import counted
from weldbim.model.jobs import Job
from weldbim.model.marks import natural_order
from weldbim.model.parts import Skipped
from weldbim.model.reasons import Note, Reason, ReviewItem
from weldbim.model.review_entries import Entry, Place, ReviewList
from weldbim.review.actions import ACTIONS, OTHERWISE
from weldbim.review.no_decision import NOTHING, needs_no_decision
from weldbim.review.places import Places, listed

KEY_DIGITS = 10  # hexadecimal: two of a thousand entries share a key in about one job in two million
IF_NEEDED = "If it belongs in the job, correct it in the input and run again."


class _Matter(NamedTuple):
    """What the places of one entry have in common."""

    kind: Reason | None
    reason: str
    action: str
    subject: str


def with_review_list(job: Job) -> Job:
    """Return the job with its review list, and with a notice of what was left off that list."""
    if not (job.review or job.skipped):
        return job
    places = Places(job)
    to_decide, noted = [], []
    for note, place in _each_place_once(job.review, places):
        parts = places.parts_of(place.parts)
        sections = set(map(places.section, parts))
        subject = listed(sorted(sections, key=lambda words: (natural_order(words), words)), len(sections))
        if needs_no_decision(note.kind, parts):
            noted.append((_Matter(note.kind, note.text, NOTHING, subject), place))
        else:
            to_decide.append((_Matter(note.kind, note.text, ACTIONS.get(note.kind, OTHERWISE), subject), place))
    entries = ReviewList(
        to_decide=_entries(to_decide),
        noted=_entries(noted),
        skipped=_entries(_skipped_matter(one, places) for one in job.skipped),
    )
    return replace(job, review_list=entries, notices=job.notices + _noted_notice(len(noted)))


def _each_place_once(items: Sequence[ReviewItem], places: Places) -> list[tuple[Note, Place]]:
    """Return each note with its place. Several modelled welds between the same parts are at one place."""
    alike: dict[object, list[ReviewItem]] = {}
    for item in items:
        alike.setdefault((item.note.about(""), frozenset(item.parts) or item.note.element), []).append(item)
    found = []
    for same in alike.values():
        elements = tuple(dict.fromkeys(item.note.element for item in same if item.note.element))
        found.append((same[0].note, places.place(same[0].parts, elements)))
    return found


def _skipped_matter(skipped: Skipped, places: Places) -> tuple[_Matter, Place]:
    point = skipped.point
    place = Place(
        parts=(), name=skipped.name or skipped.id, point=point, grid=places.on_grid(point), elements=(skipped.id,)
    )
    return _Matter(None, skipped.cause, IF_NEEDED, ""), place


def _entries(found: Iterable[tuple[_Matter, Place]]) -> tuple[Entry, ...]:
    """Return an entry for each matter. Their order, and that of their places, does not hang on the file's."""
    by_matter: dict[_Matter, list[Place]] = {}
    for matter, place in found:
        by_matter.setdefault(matter, []).append(place)
    entries = [
        Entry(key=_key(matter), **matter._asdict(), places=tuple(sorted(own, key=_place_order)))
        for matter, own in by_matter.items()
    ]
    ranks = {kind: rank for rank, kind in enumerate((*Reason, None))}
    return tuple(
        sorted(entries, key=lambda one: (ranks[one.kind], one.reason, one.action, -len(one.places), one.subject))
    )


def _key(matter: _Matter) -> str:
    digest = hashlib.sha256("\n".join(matter[1:]).encode(errors="replace")).hexdigest()
    return f"{matter.kind or 'skipped'}-{digest[:KEY_DIGITS]}"


def _place_order(place: Place) -> tuple[object, ...]:
    return natural_order(place.name), [] if place.point is None else place.point.round().tolist()


def _noted_notice(count: int) -> tuple[str, ...]:
    if not count:
        return ()
    contacts = counted(count, "contact with thin sheet gets", "contacts with thin sheet get")
    return (f"{contacts} no weld and no review entry. See 'Noted' in the report, or `noted` in welds.json.",)
