"""The record of an issue, and the list of what changed."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, astuple, fields

from weldbim.geometry.vectors import Floats
from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.revisions import Change, History, IssuedAssembly, IssuedFile, IssuedInstance, IssuedWeld, Point
from weldbim.model.welds import Weld
from weldbim.revisions.match_marks import place_of
from weldbim.units import System, in_words
from weldbim.write.schedule import table_csv
from weldbim.write.summary import weld_words


def next_history(old: History, job: Job, files: Mapping[str, IssuedFile], inputs: tuple[str, ...]) -> History:
    """Return the history with this run added. A run that changes no weld and no sheet is no new issue."""
    finished = {one.mark: one for one in job.assemblies}
    assemblies = {
        mark: one if job.partial else IssuedAssembly(one.taken, one.family) for mark, one in old.assemblies.items()
    }
    for one in job.before_overrides:
        taken = old.assemblies[one.mark].taken if one.mark in old.assemblies else 0
        assemblies[one.mark] = _record_assembly(one, finished.get(one.mark), taken, job.settings.units or "metric")
    issue = old.issue + 1
    changes: tuple[Change, ...] = ()
    if old.issue:
        changes = (*_weld_changes(issue, old.assemblies, assemblies), *_sheet_changes(issue, old.files, files))
        issue = issue if changes else old.issue
    return History(
        issue=issue,
        assemblies=assemblies,
        files=dict(files),
        changes=old.changes + changes,
        basis=job.settings.basis,
        develop_share=job.settings.develop_share,
        inputs=inputs,
    )


def _point(values: Floats, places: int = 2) -> Point:
    x, y, z = (values.round(places) + 0.0).tolist()
    return x, y, z


def _describe_weld(weld: Weld, system: System) -> str:
    length = in_words(round(weld.length), "length", system)
    through = f", {in_words(weld.throat, 'length', system)} thick" if weld.full_penetration else ""
    site = ", site" if weld.site else ""
    return f"{weld_words(weld, system)}{through}, {length} long{site}"


def _record_assembly(before: Assembly, after: Assembly | None, taken: int, system: System) -> IssuedAssembly:
    """Return the record of an assembly, given it before and after the overrides by mark.

    Welds are placed as they were before those, since that is how the next run first finds them.
    """
    final = {weld.mark: (weld, joint) for joint in (after.joints if after else ()) for weld in joint.welds}
    found = final | {weld.mark: (weld, joint) for joint in before.joints for weld in joint.welds}
    welds = []
    for mark, (weld, joint) in sorted(found.items(), key=lambda item: item[1][0].number):
        parts = tuple(before.index[part_id] for part_id in joint.parts if part_id in before.index)
        at, opens = map(_point, place_of(weld))
        words = _describe_weld(final[mark][0], system) if mark in final else ""
        welds.append(IssuedWeld(mark=mark, parts=parts, at=at, opens=opens, words=words))
        taken = max(taken, weld.number)
    return IssuedAssembly(
        taken=taken,
        family=before.family,
        part_marks=tuple(part.mark for part in before.parts),
        copies=tuple(map(_record_instance, before.instances)),
        welds=tuple(welds),
    )


def _record_instance(instance: Instance) -> IssuedInstance:
    x, y, z = (_point(axis, places=9) for axis in instance.frame.axes)
    return IssuedInstance(_point(instance.frame.origin), (x, y, z), tuple(part.id for part in instance.parts))


def _weld_changes(issue: int, old: Mapping[str, IssuedAssembly], new: Mapping[str, IssuedAssembly]) -> Iterator[Change]:
    """Yield a change for each weld that is added, removed or resized."""
    for name, assembly in new.items():
        before = {weld.mark: weld.words for weld in old[name].welds} if name in old else {}
        after = {weld.mark: weld.words for weld in assembly.welds}
        for mark in before | after:
            was, now = before.get(mark, ""), after.get(mark, "")
            if was != now:
                yield Change(
                    issue=issue,
                    change="resized" if was and now else "added" if now else "removed",
                    assembly=name,
                    item=mark,
                    was=was,
                    now=now,
                )


def _sheet_changes(issue: int, old: Mapping[str, IssuedFile], new: Mapping[str, IssuedFile]) -> Iterator[Change]:
    """Yield a change for each sheet that is added, withdrawn or revised."""
    for name, file in new.items():
        earlier = old.get(name, IssuedFile(""))
        if file.revision and file.digest != earlier.digest:
            was, now = (f"revision {one.revision}" if one.digest else "" for one in (earlier, file))
            yield Change(
                issue=issue,
                change="revised" if was and now else "added" if now else "withdrawn",
                assembly=file.assembly,
                item=name,
                was=was,
                now=now,
            )


def history_json(history: History) -> bytes:
    """Return the history as the file that the next run reads."""
    return f"{json.dumps(asdict(history), ensure_ascii=False, separators=(',', ':'))}\n".encode()


def changes_csv(history: History) -> bytes:
    """Return the list of changes as CSV, with the latest issue first."""
    changes = sorted(history.changes, key=lambda change: -change.issue)
    return table_csv([[field.name for field in fields(Change)], *map(astuple, changes)])
