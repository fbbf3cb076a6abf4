"""From the stretches of a contact's outline to runs: sorted by kind, cleared of what is covered, and chained."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldbim.geometry.solid import Solid, solids_near
from weldbim.geometry.vectors import Floats, Span, clip_spans, cross, subtract_spans, unit
from weldbim.joints.contact.chains import is_loop, link_stretches, split_chain
from weldbim.joints.contact.runs import BELOW, IN_CORNER, LEAST_LEDGE
from weldbim.joints.contact.stretches import Stretch
from weldbim.model.joint_lines import Run, RunKind

NO_CORNER_ANGLE = 14.0  # degrees: stands for the corner of a seam or a flare, so that its ray lies close to the support
CRUMB = 0.3  # mm: a shorter piece of a stretch is left by rounding


@dataclass(frozen=True, eq=False)
class Chain:
    """Runs that follow on from each other. It is a `loop` if the last ends where the first begins."""

    runs: list[Run]
    loop: bool
    on_curve: list[bool]  # for each run: it lies mostly on a curved face


def trace_runs(stretches: Sequence[Stretch], part: Solid, support: Solid, others: Sequence[Solid]) -> list[Chain]:
    """Return the chains of runs along the stretches, leaving out the rims of holes and whatever steel covers."""
    stretches = [stretch for stretch in stretches if not stretch.rim]
    if not stretches:
        return []
    chains = []
    for kind, found in _by_kind(stretches, support).items():
        covering = [support, *others] if kind == "flare" else [part, support, *others]
        chains += [_chain_of_runs(links, kind) for links in link_stretches(_uncovered(found, kind, covering))]
    return chains


def _chain_of_runs(links: list[Stretch], kind: RunKind) -> Chain:
    """Break linked stretches into runs. They stay a loop only if none of the links is left off."""
    loop = is_loop(links)
    pieces = split_chain(links, loop)
    runs = [_run_along(piece, kind) for piece in pieces]
    on_curve = [
        sum(link.length for link in piece if link.on_curve) > run.length / 2
        for piece, run in zip(pieces, runs, strict=True)
    ]
    return Chain(runs, loop and sum(len(run.steps) for run in runs) == len(links), on_curve)


def _axes(stretches: Sequence[Stretch]) -> tuple[Floats, Floats, Floats, Floats]:
    """Return each stretch's start, and the directions along it, out of the support and away from the part."""
    starts = np.array([stretch.start for stretch in stretches])
    along = unit(np.array([stretch.end for stretch in stretches]) - starts)
    normals = np.array([stretch.normal for stretch in stretches])
    return starts, along, normals, unit(cross(along, normals))


def _pieces(stretch: Stretch, spans: list[Span]) -> list[Stretch]:
    """Return the pieces of a stretch, less the crumbs. A whole facet of a finely meshed corner is no crumb."""
    shortest = min(CRUMB, stretch.length / 2)
    return [stretch.between(low, high) for low, high in spans if high - low > shortest]


def _by_kind(stretches: Sequence[Stretch], support: Solid) -> dict[RunKind, list[Stretch]]:
    """Divide the stretches by whether the support runs on past them, and whether their face is rounded."""
    starts, along, normals, outward = _axes(stretches)
    kinds: dict[RunKind, list[Stretch]] = {"corner": [], "seam": [], "flare": []}
    misfits = np.array([[0 if stretch.on_curve else stretch.misfit] for stretch in stretches])
    ledges = support.spans(starts + (LEAST_LEDGE + misfits) * outward - BELOW * normals, along)
    for stretch, spans in zip(stretches, ledges, strict=True):
        spans = clip_spans(spans, 0, stretch.length)
        if stretch.on_curve and spans:
            spans = [(0, stretch.length)]
        if stretch.radius:
            kinds["flare"] += _pieces(stretch, spans)
        else:
            kinds["corner"] += _pieces(stretch, spans)
            kinds["seam"] += _pieces(stretch, subtract_spans([(0, stretch.length)], spans))
    return {kind: found for kind, found in kinds.items() if found}


def _uncovered(stretches: list[Stretch], kind: RunKind, solids: Sequence[Solid]) -> list[Stretch]:
    """Return the pieces of the stretches that have no steel where the weld would lie."""
    starts, along, normals, outward = _axes(stretches)
    half = np.radians([stretch.angle if kind == "corner" else NO_CORNER_ANGLE for stretch in stretches])[:, None] / 2
    origins = starts + IN_CORNER * (np.cos(half) * outward + np.sin(half) * normals)
    points = np.vstack([starts, [stretch.end for stretch in stretches]])
    bounds = np.array([points.min(axis=0), points.max(axis=0)])
    covers = [solid.spans(origins, along) for solid in solids_near(solids, bounds, IN_CORNER)]
    left = []
    for index, stretch in enumerate(stretches):
        clear = subtract_spans([(0, stretch.length)], (span for cover in covers for span in cover[index]))
        left += _pieces(stretch, clear)
    return left


def _run_along(links: list[Stretch], kind: RunKind) -> Run:
    corners = [(a.end + b.start) / 2 for a, b in itertools.pairwise(links)]
    path = np.array([links[0].start, *corners, links[-1].end])
    normals, angles = np.array([link.normal for link in links]), np.array([link.angle for link in links])
    lengths = [link.length for link in links]
    gap = max(float(np.sum([link.gap * link.length for link in links]) / np.sum(lengths)), 0.0)
    return Run(path, normals, angles, kind=kind, gap=round(gap, 2), radius=max(link.radius for link in links))
