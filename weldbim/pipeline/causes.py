"""Why a file was revised: for a change in the job, or only because a newer weldbim draws it differently."""

import json
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from weldbim.model.revisions import History, IssuedAssembly, IssuedFile
from weldbim.model.settings import Settings
from weldbim.read.revisions import read_issued_welds
from weldbim.revisions.same_job import is_unchanged
from weldbim.write.files import digest, digest_of

NEWER = "Only because a newer weldbim draws it differently"
NEWER_THAN_RECORDS = "A newer weldbim draws it differently. Its welds, quantity, part marks and sections are the same"
DIGITS = 12  # of a digest that only tells one state from the next
SAME_THICKNESS = 0.5  # mm: releases measure a wall a little differently, and stock sizes are further apart

Record = Mapping[str, Any]  # the content of a welds.json, or of one part in it


@cache
def program_digest() -> str:
    """Return a digest of weldbim itself. The number of its version does not change with every change to it."""
    paths = [path for path in Path(__file__).parents[1].rglob("[!.]*.*") if path.suffix != ".pyc"]
    return digest("".join(sorted(map(digest_of, paths))).encode())[:DIGITS]


def style_digest(settings: Settings) -> str:
    """Return a digest of the settings that change how a sheet looks, and not what is built."""
    template = digest_of(Path(settings.template)) if settings.template else ""
    titles = (settings.company, settings.project, settings.drawn_by, settings.date, dict(settings.title_fields))
    return short_digest(settings.code, settings.units, settings.symbols, settings.sheet, titles, template)


def short_digest(*values: object) -> str:
    """Return a few letters that change if any of some plain values does."""
    return digest(json.dumps(values, sort_keys=True).encode())[:DIGITS]


def with_causes(old: History, new: History, folder: Path, record: Record) -> History:
    """Return the new history with the cause of each revision that it adds. `record` is the new welds.json."""
    added = new.changes[len(old.changes) :]
    revised = [change.item for change in added if change.change == "revised"]
    unrecorded = [name for name in revised if not old.files[name].program]
    same = _unchanged_assemblies(old, new, read_issued_welds(folder), record) if unrecorded else set()
    causes = {name: _cause(old.files[name], new.files[name], same) for name in revised}
    explained = (replace(one, cause=causes[one.item]) if one.change == "revised" else one for one in added)
    return replace(new, changes=(*old.changes, *explained))


def _cause(old: IssuedFile, new: IssuedFile, unchanged_assemblies: set[str]) -> str:
    if not old.program and new.assembly in unchanged_assemblies:
        return NEWER_THAN_RECORDS
    if old.program not in ("", new.program) and old.made_from == new.made_from:
        return NEWER
    return new.revisions[-1].words if new.contents else ""


def _unchanged_assemblies(old: History, new: History, before: Record, after: Record) -> set[str]:
    """Return the assemblies in which nothing differs that a release with no digests of its sheets' contents stored."""
    if before.get("code") != after["code"]:
        return set()
    was, now = ({part["id"]: part for part in record["parts"]} for record in (before, after))
    return {
        mark
        for mark, one in new.assemblies.items()
        if one.copies
        and mark in old.assemblies
        and is_unchanged(old.assemblies[mark], one)
        and _have_same_sections(_parts_of(old.assemblies[mark], was), _parts_of(one, now))
    }


def _parts_of(assembly: IssuedAssembly, by_id: Mapping[str, Record]) -> list[Record]:
    parts = [by_id[part_id] for part_id in assembly.copies[0].ids if part_id in by_id]
    return sorted(parts, key=lambda part: (part["mark"], part["thickness"]))


def _have_same_sections(old: list[Record], new: list[Record]) -> bool:
    return len(old) == len(new) and all(
        abs(was["thickness"] - now["thickness"]) < SAME_THICKNESS
        and (was["profile"] == now["profile"] or now["profile_measured"])
        and now["grade"].startswith(was["grade"])  # a subgrade was left off
        for was, now in zip(old, new, strict=True)
    )
