"""What an assembly's sheets say, kept short, so that the next revision can tell what changed."""

import hashlib
from dataclasses import replace

import numpy as np

from weldbim.draft.sheet.places import name_places
from weldbim.model.jobs import Assembly, Job
from weldbim.model.parts import Part
from weldbim.model.revisions import Contents

DIGITS = 8  # of a digest: enough that a change is not missed by chance
OFF_THE_HALF = 0.13  # mm added before rounding, so that a size on a half mm always rounds the same way


def short_digest(*values: object) -> str:
    """Return a few letters that change if any of the values does."""
    return hashlib.sha256(repr(values).encode()).hexdigest()[:DIGITS]


def contents_of(assembly: Assembly, job: Job) -> Contents:
    """Return a digest of each part mark, of each weld, and of the other things that the sheets give."""
    by_mark: dict[str, list[str]] = {}
    for part in assembly.parts:
        by_mark.setdefault(part.mark, []).append(describe_part(part))
    settings = job.settings
    welds = {
        str(weld.number): short_digest(
            weld.description, round(weld.leg or 0, 1), round(weld.throat, 1), round(weld.length), weld.site
        )
        for joint in assembly.joints
        for weld in joint.welds
    }
    topics = {
        "quantity": str(len(assembly.instances)),
        "place": short_digest(name_places(assembly, job)),
        "bolts": short_digest([replace(lot, within=()) for lot in assembly.bolts]),
        "weld status": short_digest(sorted({joint.status for joint in assembly.joints})),
        "title block": short_digest(settings.company, settings.project or job.title, settings.drawn_by),
    }
    parts = {mark: short_digest(sorted(alike)) for mark, alike in by_mark.items()}
    return Contents(parts=parts, welds=welds, topics=topics)


def describe_part(part: Part) -> str:
    """Return a part's section, grade, size, place and holes, to the nearest mm."""
    holes = [np.append(hole.ends.mean(axis=0), hole.diameter) for hole in part.holes]
    sizes = [part.solid.bounds.ravel(), part.solid.centroid, *holes]
    rounded = sorted(np.round(one + OFF_THE_HALF).astype(int).tolist() for one in sizes)
    return repr((part.profile, part.steel.name, rounded))
