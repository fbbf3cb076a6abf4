"""What the page says about the parts, the joints and the review list. All its wording is made here."""

from collections.abc import Mapping, Sequence
from typing import Any

from weldbim.geometry.vectors import Floats
from weldbim.model.jobs import Assembly, Job
from weldbim.model.joints import DesignedJoint
from weldbim.model.review_entries import Entry
from weldbim.model.welds import Weld
from weldbim.review.override_text import OverrideTexts
from weldbim.write.html.formulas import Figures
from weldbim.write.review_list import where
from weldbim.write.summary import verdict_words, weld_words, why_unchecked
from weldbim.write.welds_json import reported

Record = dict[str, Any]
NO_FORCES = "No forces reach this joint, so its strength is not checked."


class _Table:
    """Rows that many things share. Each is stored once, and named by its number."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[object, ...], int] = {}

    def number(self, *row: object) -> int:
        return self._numbers.setdefault(row, len(self._numbers))

    @property
    def rows(self) -> list[tuple[object, ...]]:
        return list(self._numbers)


def page_records(job: Job, groups: list[Assembly], origin: Floats, sheets: Mapping[str, Sequence[Record]]) -> Record:
    """Return all that the page holds but its meshes. `sheets` has the sheets of each assembly, by its mark.

    Parts are numbered through the groups and their instances, in the order of their meshes.
    """
    figures, labels, verdicts = Figures(job.settings.units or "metric"), _Table(), _Table()
    parts = [
        (own.id, labels.number(own.mark or drawn.mark, instance.mark, own.profile or own.name, own.grade))
        for group in groups
        if not group.site
        for instance in group.instances
        for own, drawn in zip(instance.parts, group.parts, strict=True)
    ]
    numbers = {part_id: number for number, (part_id, _) in enumerate(parts)}
    records = [
        {
            "mark": group.mark,
            "site": group.site,
            "sheets": sheets.get(group.mark, []) if group.joints else [],
            "joints": [_joint(joint, group, figures, verdicts) for joint in group.joints],
            "instances": [
                {
                    "parts": [numbers[part.id] for part in instance.parts],
                    "place": job.grid.name_place(instance.ends, figures.system) if group.joints and group.parts else "",
                }
                for instance in group.instances
            ],
        }
        for group in groups
    ]
    return {
        "groups": records,
        "parts": parts,
        "labels": labels.rows,
        "verdicts": verdicts.rows,
        "entries": _entries(job, numbers, origin),
    }


def _joint(joint: DesignedJoint, group: Assembly, figures: Figures, verdicts: _Table) -> Record:
    checked = joint.by_instance or (joint,)
    return {
        "name": joint.name,
        "kind": "weld group" if joint.connection.typed_lines else joint.connection.kind,
        "parts": [group.index[part_id] for part_id in joint.parts if part_id in group.index],
        "welds": [_weld(weld, figures) for weld in joint.welds],
        "verdicts": [verdicts.number(*_verdict(one, figures)) for one in checked],
    }


def _weld(weld: Weld, figures: Figures) -> tuple[str, str, str]:
    length = f"{round(weld.length)} mm" if figures.system == "metric" else figures.quantity(weld.length, "mm")
    return weld.mark, weld_words(weld, figures.system) + (", site" if weld.site else ""), length


def _verdict(joint: DesignedJoint, figures: Figures) -> tuple[object, ...]:
    """Return a joint's status, its utilisation, what governs and in which case, why it is unchecked, and its rating."""
    reasons = tuple(note.text for note in why_unchecked(joint))
    if joint.status == "unchecked" and not reasons:
        reasons = (NO_FORCES,)
    case = joint.governing.case if joint.governing and joint.utilisation is not None else None
    rating = (joint.rating.tension, "N"), (joint.rating.shear, "N"), (joint.rating.moment, "N mm")
    return (
        joint.status,
        reported(joint.utilisation),
        verdict_words(joint),
        case,
        reasons,
        tuple(figures.quantity(value, unit) for value, unit in rating),
    )


def _entries(job: Job, numbers: Mapping[str, int], origin: Floats) -> list[Record]:
    lists = job.review_list
    texts = OverrideTexts(job) if lists.to_decide else None
    return [
        {
            "list": name,
            "kind": entry.kind or "skipped",
            "reason": entry.reason,
            "action": entry.action,
            "subject": entry.subject,
            "places": _places(entry, job, numbers, origin),
            "overrides": [vars(one) for one in texts.suggest(entry)] if texts and name == "review" else [],
        }
        for name, entries in (("review", lists.to_decide), ("skipped", lists.skipped), ("noted", lists.noted))
        for entry in entries
    ]


def _places(entry: Entry, job: Job, numbers: Mapping[str, int], origin: Floats) -> list[Record]:
    """Return an entry's places. The joints of a joint file are laid out afresh, so its points are not marked."""
    return [
        {
            "name": place.name,
            "where": where(place, job.settings.units or "metric"),
            "joint": place.joint,
            "parts": [numbers[part_id] for part_id in place.parts if part_id in numbers],
            "point": None if place.point is None or job.scattered else (place.point - origin).round(1).tolist(),
        }
        for place in entry.places
    ]
