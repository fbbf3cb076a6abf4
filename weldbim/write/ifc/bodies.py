"""A weld's body: a triangle swept along its run."""

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, dot
from weldbim.joints.contact.partial_runs import stretch_of
from weldbim.model.joint_lines import Run
from weldbim.model.welds import Weld

PROUD = 1.5  # mm that a groove stands out of its wall, so that it shows
FACE = 0.6  # of its throat: how wide a groove is drawn
WHOLE_RUN = 0.01  # mm: a length of an intermittent weld this near to that of its run is all of it
SHARPEST_MITRE = 0.5  # 1 + the cosine of a turn of 120°: a mitre grows no longer at a sharper one


def weld_bodies(weld: Weld) -> list[Solid]:
    """Return a solid for each length of a weld."""
    return [_sweep(run, _section(weld, run)) for run in _lengths(weld)]


def weld_sections(weld: Weld) -> list[Floats]:
    """Return, for each length of a weld, the three corners of its section at each point along it."""
    return [_section(weld, run) for run in _lengths(weld)]


def _lengths(weld: Weld) -> list[Run]:
    if not weld.intermittent_layout:
        return [weld.run]
    return [stretch_of(weld.run, *span, slack=WHOLE_RUN) for span in weld.spans]


def _section(weld: Weld, run: Run) -> Floats:
    """Return the three corners of the weld's section at each point of the run."""
    outward = _mitred(run.outward, run.closed)
    up = _mitred(run.rising if run.kind == "corner" else run.normals, run.closed)
    if weld.leg is not None:
        corners = [0 * up, weld.leg * outward, weld.leg * up]
    elif weld.preparation and weld.fills_corner(run.skew):
        leg = (weld.preparation.depth or 0) / np.cos(np.radians(weld.preparation.angle / 2))
        corners = [0 * up, leg * outward, leg * _mitred(run.rising, run.closed)]
    elif run.kind == "flare":
        corners = [0 * up, run.radius * outward, run.radius * (outward + FACE * up)]
    else:
        corners = [-weld.throat * outward, PROUD * outward, PROUD * outward + FACE * weld.throat * up]
    return run.path[:, None] + np.stack(corners, axis=1)


def _mitred(directions: Floats, closed: bool) -> Floats:
    """Turn a direction for each step of a run into one for each point, which keeps the weld's size at a corner."""
    before = np.vstack([directions[-1] if closed else directions[0], directions])
    after = np.vstack([directions, directions[0] if closed else directions[-1]])
    return (before + after) / np.maximum(1 + dot(before, after), SHARPEST_MITRE)[:, None]


def _sweep(run: Run, corners: Floats) -> Solid:
    """Join the sections along a run into a solid whose faces look outwards. An open run has its ends capped."""
    vertices = (corners[:-1] if run.closed else corners).reshape(-1, 3)
    here = np.arange(3 * len(run.steps))
    beside = here - here % 3 + (here + 1) % 3
    ahead, across = (here + 3) % len(vertices), (beside + 3) % len(vertices)
    triangles = np.vstack([np.column_stack([here, beside, across]), np.column_stack([here, across, ahead])])
    if not run.closed:
        triangles = np.vstack([triangles, [2, 1, 0], np.arange(3) + len(vertices) - 3])
    solid = Solid(vertices, triangles)
    return solid if solid.volume > 0 else Solid(vertices, triangles[:, ::-1])
