"""Telling the user which tables and cases were taken from a file of forces, and which were not."""

from collections.abc import Iterator, Sequence

from weldbim.counts import counted
from weldbim.read.forces.load_cases import CaseKind, LoadCase
from weldbim.read.forces.survey import Survey
from weldbim.read.forces.wording import listed


def tables_taken(tables: Survey, *, own_map: bool) -> Iterator[str]:
    """Yield the notices that name every table. `own_map` is whether the file's own member map is the one in use."""
    by_layout: dict[str, list[str]] = {}
    for name, layout, table in tables.forces:
        by_layout.setdefault(layout.name, []).append(f"{name} ({counted(len(table.rows), 'row')})")
    for layout_name, names in by_layout.items():
        yield f"Read as {layout_name}: {listed(names, most=None)}."
    maps = [name for name, _ in tables.maps]
    if maps:
        use = "Read as the member map" if own_map else "Passed over for the map that --members names"
        yield f"{use}: {listed(maps, most=None)}."
    if tables.others:
        yield f"Tables that no forces are taken from: {listed([name for name, _ in tables.others], most=None)}."


def cases_taken(every: Sequence[LoadCase], taken: Sequence[LoadCase]) -> str:
    """Return the notice that names the cases which are checked, by their kinds, and those which are not."""
    names = {case.name for case in taken}
    groups = ((kind, [case.name for case in taken if case.kind is kind]) for kind in CaseKind)
    sentences = ["Cases taken: " + "; ".join(f"{listed(own)} ({kind})" for kind, own in groups if own) + "."]
    if left := [case.name for case in every if case.name not in names and not case.is_shape]:
        sentences.append(f"Not checked on their own: {listed(left)}.")
    if shapes := [case.name for case in every if case.is_shape]:
        sentences.append(f"Passed over as the shapes of modes: {listed(shapes)}.")
    return " ".join(sentences)
