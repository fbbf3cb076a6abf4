"""The points along a weld's run that are tried as the tip of its arrow."""

import numpy as np

from weldbim.draft.projection.view import View
from weldbim.geometry.vectors import Floats, Ints
from weldbim.model.joint_lines import Run
from weldbim.model.joints import DesignedJoint

# Places are given as shares of a run's length. Those round a closed run are offset, so as to miss its corners.
SHARES = np.array([0.5, 0.35, 0.65, 0.22, 0.78])
SHARES_ALL_ROUND = np.arange(16) / 16 + 0.031
SHARES_ROUND_A_SLOT = np.arange(24) / 24 + 0.013
MOST_MIDDLES = 5  # of an intermittent weld's runs that are tried; more would only slow the search
IN_THE_OPEN = 2.0  # mm out of the root: where a weld's face is
BEHIND_THE_CUT = 0.5  # mm behind a section plane, so that a point is not cut away
NO_CUT = 1e9  # mm: a finite depth for the section plane of a view that has none
LEAST_EXTENT = 1.0  # mm: a run that reaches less far along an axis of the view is square to that axis
BESIDE_A_BREAK = 4.0  # mm of paper, so that an arrow is clear of the break lines


def reaches_into(run: Run, view: View) -> bool:
    """Tell whether the box round a run overlaps what the view draws."""
    lows, highs = view.limits.tolist()
    along_each_axis = zip(view.project(run.path).T.tolist(), lows, highs, strict=True)
    return all(min(places) <= high and max(places) >= low for places, low, high in along_each_axis)


def sample_run(joint: DesignedJoint, run: Run, view: View) -> tuple[Floats, Ints]:
    """Return points on the root of one of a joint's runs, and the step of its path that each lies on."""
    if run.cutout and not run.cutout.round:
        return run.stations(SHARES_ROUND_A_SLOT)
    if not run.straight:
        return _sample_curved_run(run, view)
    start, end = run.path[run.main], run.path[run.main + 1]
    shares = np.concatenate(
        [
            _intermittent_middles(joint, run) or SHARES,
            _share_nearest_the_eye(start, end, view),
            _shares_beside_breaks(start, end, view),
        ]
    )
    return start + np.outer(shares, end - start), np.full(len(shares), run.main)


def _sample_curved_run(run: Run, view: View) -> tuple[Floats, Ints]:
    """Return points spread along the run, and those where the section plane cuts it."""
    points, steps = run.stations(SHARES_ALL_ROUND if run.closed else SHARES)
    above = view.project(run.path)[:, 2] - min(view.near - BEHIND_THE_CUT, NO_CUT)
    cut_steps = np.flatnonzero(above[:-1] * above[1:] < 0)
    shares = above[cut_steps] / (above[cut_steps] - above[cut_steps + 1])
    in_plane = run.path[cut_steps] + np.diff(run.path, axis=0)[cut_steps] * shares[:, None]
    return np.vstack([points, in_plane]), np.concatenate([steps, cut_steps])


def _intermittent_middles(joint: DesignedJoint, run: Run) -> list[float]:
    """Return the middles of some of an intermittent weld's runs, or none if the weld is continuous."""
    spans = []
    for weld in joint.welds:
        if weld.run is run and weld.intermittent_layout:
            spans += weld.spans
    return [(low + high) / 2 / run.length for low, high in spans[:: 1 + len(spans) // MOST_MIDDLES]]


def _share_nearest_the_eye(start: Floats, end: Floats, view: View) -> list[float]:
    """Return where a run that is seen end on shows: nearest the eye, or where a section cuts it."""
    depths = view.project(np.array([start, end]))[:, 2]
    if abs(depths[1] - depths[0]) <= LEAST_EXTENT:
        return []
    nearest = min(depths.max(), view.near) - BEHIND_THE_CUT
    return [np.clip((nearest - depths[0]) / (depths[1] - depths[0]), 0, 1)]


def _shares_beside_breaks(start: Floats, end: Floats, view: View) -> Floats:
    """Return the places on a run just before the view's first break and just after its last."""
    if not view.breaks or abs(view.project(end - start)[0]) <= LEAST_EXTENT:
        return np.empty(0)
    first, last = view.project(np.array([start, end]))[:, 0]
    broken_out = np.array([view.breaks[0][0], view.breaks[-1][1]])
    beside = broken_out + view.scale * np.array([-BESIDE_A_BREAK, BESIDE_A_BREAK])
    shares = (beside - first) / (last - first)
    return shares[(shares > 0) & (shares < 1)]
