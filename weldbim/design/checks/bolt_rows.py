"""The web beside a row of bolts in tension. The row pulls on a short length of it, whatever the section's stresses."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from weldbim.design.checks.own_section import actions_on
from weldbim.design.checks.weld_group import LoadedGroup
from weldbim.design.checks.welded_walls import WEB, wall_name
from weldbim.design.codes import Code
from weldbim.design.codes.interface import Stress, WeldInJoint
from weldbim.design.codes.terms import StrengthCheck
from weldbim.geometry.vectors import Floats, merge_spans, square_to, unit
from weldbim.model.connections import OwnSection
from weldbim.model.welds import Weld

SAME_ROW = 5.0  # mm along the web
SPREAD = math.tan(math.radians(60))  # a bolt's pull reaches this far along the web, for each mm that it is from it
NEAR_FLANGE = 2.0  # a flange further off than this many times the web takes none of a row's pull
OWN_ROWS = 100.0  # mm outside a flange, within which a row of bolts is the section's own
BESIDE_ROW = " beside a bolt row"


@dataclass(frozen=True)
class _Row:
    level: float  # along the web, from the section's centroid
    bolts: int
    gauge: float  # from the web's middle to the nearest of them


def bolt_row_checks(loaded: LoadedGroup, code: Code) -> Iterator[tuple[StrengthCheck, Floats]]:
    """Yield the checks on the web and its welds under the worst row's pull, each with a point of the web."""
    connection = loaded.joint.connection
    own, web = connection.walls, [weld for weld in loaded.welds if wall_name(loaded.joint, weld) == WEB]
    if own is None or connection.bolts is None or own.section.shape not in ("i", "channel") or not web:
        return
    pull = _greatest_pull(loaded, own, web, connection.bolts)[:, None]
    if not pull.any():
        return
    throat = sum(max((weld.effective_throat for weld in web if weld.side == side), default=0.0) for side in (0, 1))
    cases, none = np.arange(len(pull)), np.zeros_like(pull)
    weakest = min(web, key=lambda weld: weld.effective_throat)
    located, middle = WeldInJoint(weakest, loaded.joint), loaded.middle_of(weakest)
    along = loaded.stress(weakest, middle, cases)
    stress = Stress(normal=pull / throat, across=none, along=along.along, axial=pull / throat, loading=along.loading)
    wall = next(part for part in loaded.parts_at(located) if part.stands)
    for check in (*code.strength(located, stress), *code.base_metal(located, replace(wall, direct=pull, shear=none))):
        yield replace(check, title=check.title + BESIDE_ROW), middle.at[0]


def _greatest_pull(loaded: LoadedGroup, own: OwnSection, web: list[Weld], bolts: Floats) -> Floats:
    """Return, for each case, the greatest force that any row puts on a mm of the web."""
    frame = own.section.frame
    run = max((weld.run for weld in web), key=lambda run: run.length)
    up = unit(square_to(run.tangents[run.main], frame.axes[0]))
    points = np.vstack([weld.run.path for weld in web]) - frame.origin
    sideways = np.cross(frame.axes[0], up)
    on_section = bolts - frame.origin
    beside = np.abs(on_section @ up) < max(own.section.extent) / 2 + OWN_ROWS  # any others are a haunch's or a gusset's
    on_section = on_section[beside] if beside.any() else on_section
    rows = _rows(on_section @ up, np.abs(on_section @ sideways - np.mean(np.sort(points @ sideways)[[0, -1]])))
    low, high = np.sort(points @ up)[[0, -1]]
    depth = max(own.section.extent[int(abs(up @ frame.axes[2]) > 0.5)] - own.thickness, high - low)
    actions = actions_on(loaded, own)
    axial, moment = actions[:, 0], actions[:, 3:] @ frame.axes @ np.cross(up, frame.axes[0])
    forces = _row_forces(rows, axial, moment, depth)
    if (heel := loaded.joint.connection.heel) is not None:
        forces = _about_the_heel(rows, axial, moment, heel=float((heel - frame.origin) @ up), otherwise=forces)
    inside = [row for row in rows if low < row.level < high]
    flanged = own.wholly_welded
    pulls = [forces[:, rows.index(row)] * _share_on_a_mm(row, inside, (low, high), flanged=flanged) for row in inside]
    return np.max(pulls, axis=0) if pulls else np.zeros(len(actions))


def _rows(levels: Floats, gauges: Floats) -> list[_Row]:
    rows = []
    for low, high in merge_spans(((level, level) for level in levels), SAME_ROW):
        own = (levels >= low) & (levels <= high)
        rows.append(_Row((low + high) / 2, int(own.sum()), max(float(gauges[own].min()), SAME_ROW)))
    return rows


def _row_forces(rows: list[_Row], axial: Floats, moment: Floats, depth: float) -> Floats:
    """Return each row's pull, by case. Every bolt shares a tension; a moment turns the plate about the far flange."""
    levels, counts = np.array([row.level for row in rows]), np.array([row.bolts for row in rows])
    arms = np.maximum(np.where(moment >= 0, 1.0, -1.0)[:, None] * levels + depth / 2, 0)
    opening = np.maximum(np.abs(moment) + np.minimum(axial, 0) * depth / 2, 0)
    return np.maximum(axial, 0)[:, None] * counts / counts.sum() + _shared_by_arms(opening, counts, arms)


def _shared_by_arms(opening: Floats, counts: Floats, arms: Floats) -> Floats:
    """Return each row's pull under a moment that opens the plate: its bolts pull in proportion to their lever arm."""
    return opening[:, None] * counts * arms / np.maximum(arms**2 @ counts, 1e-9)[:, None]


def _about_the_heel(rows: list[_Row], axial: Floats, moment: Floats, *, heel: float, otherwise: Floats) -> Floats:
    """Return each row's pull, with the plate turning about a haunch's flange in the cases that pull the rafter off it.

    The actions are the rafter's share. The haunch's own push lessens the moment about its flange, and is left out.
    """
    levels, counts = np.array([row.level for row in rows]), np.array([row.bolts for row in rows])
    arms = np.abs(levels - heel)[None]
    opening = axial * abs(heel) - np.sign(heel) * moment
    turns_about_heel = (axial > 0) & (np.sign(heel) * moment <= 0)
    return np.where(turns_about_heel[:, None], _shared_by_arms(opening, counts, arms), otherwise)


def _share_on_a_mm(row: _Row, rows: list[_Row], web: tuple[float, float], *, flanged: bool) -> float:
    """Return the share of a row's pull that each mm of the web beside it takes.

    The row reaches half way to the next, or as far as it spreads. A flange close by takes a share of the pull, in
    inverse proportion to its distance.
    """
    reach = SPREAD * row.gauge
    below = max(
        [web[0], row.level - reach, *((other.level + row.level) / 2 for other in rows if other.level < row.level)]
    )
    above = min(
        [web[1], row.level + reach, *((other.level + row.level) / 2 for other in rows if other.level > row.level)]
    )
    to_flange = min(row.level - web[0], web[1] - row.level)
    share = to_flange / (to_flange + row.gauge) if flanged and to_flange < NEAR_FLANGE * row.gauge else 1.0
    return share / (above - below)
