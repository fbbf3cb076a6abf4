"""The steel at a run, measured by casting rays through the solids."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, Ints, Span, clip_spans, square_to, total_length, unit
from weldbim.joints.contact.runs import BELOW, LEAST_LEDGE
from weldbim.model.joint_lines import Run

# Where the rays are cast. The distances are odd, so that no ray lies in a real face.
STATIONS = np.array([0.113, 0.29, 0.46, 0.71, 0.887])  # of the length: uneven, so a web or a hole spoils one at most
EITHER_WAY = np.array([0.113, 0.29, 0.4991, 0.71, 0.887])  # on a straight: a taper measures the same from either end
FACETS_IN_CURVE = 7  # a step that goes into its run more times than this is a facet of a curve
SKIN = 0.73  # mm under a face: within the thinnest wall
PAST_A_CHAMFER = 5.3  # mm under the support's surface, where a chamfered edge is back to its full width
UP_THE_FACE = 25.0  # mm at most: above a cut end, and still near the joint
UP_AN_OBTUSE_FACE = 150.0  # mm at most: further, since a ray square to such a face is aimed at the cut end
OBTUSE = 110.0  # degrees between support and face, above which that is so
UNDER_THE_PART = 40.0  # mm at most behind the root: past a toe radius, and short of a web
OFF_CENTRE = 0.11  # mm more, so that the ray misses the part's centreline
UNDER_A_SEAM = 0.4  # mm more than SKIN behind a seam's root, where the support lies though it has no ledge
ALONG_LEDGE = ((0.53, 31.0), (0.77, 63.0))  # share of the ledge, and mm at most: where else the support is measured
STEEP = 0.5  # sine of 30°: a shallower face was dropped straight on to the support, and not carried on to it
SHALLOWEST = 0.1  # sine of 6°: a wall's footprint is taken as no wider than at this angle
SQUARE_TO_AXIS = 1e-3  # sum of squared cosines: normals that lean less than this along a line are square to it
ROUND_AXIS = 0.1  # the same sum: normals that spread more than this go round the line, and fix its direction

# How their readings are taken.
AT_SURFACE = 2.5  # mm: a stretch of steel that starts this near a ray's origin is the one it was aimed at
BEHIND_ROOT = 10.0  # mm: a part that starts this near behind the root is the one that rests there
ROUNDING = 0.01  # mm: readings are rounded to this, so two that differ by no more are equal
STOUTEST = 4.0  # times the main wall of a section, which no other wall reaches
THICK_FLANGE = 0.25  # of its least breadth, which a welded flange on a thin web may reach instead
WIDEST_END = 1.5  # times a wall's thickness, plus END_SLACK: a contact that is any wider is with its face
END_SLACK = 2.0  # mm, for the sake of thin walls
TIP_RATIO = 1.5  # a run crosses a wall's tip if the steel behind it is this many times as deep as it is long
WIDEST_BUTT = 3.0  # times a wall's thickness: a support that is any wider offers it a face
LEAST_TAPER = 0.4  # of a wall's thickness: a narrower contact is a root face or an overhang, and no taper

_Fan = list[list[Span]]  # the steel along the ray at each station of a run


@dataclass(frozen=True, eq=False, kw_only=True)
class EdgeProbe:
    """A run along one part's edge, with the steel of both parts as measured there, in mm."""

    run: Run
    owner: int  # 0 or 1: which of the pair has the edge that the run follows
    across: float  # through the part, behind the face that rises from the run
    rise: float  # the height of that face
    depth: float  # how far the contact goes back under the part
    cover: float  # through the part, square to the contact
    support_width: float  # across the support, just under its surface
    support_depth: float  # through the support
    support_wall: float  # the support's usual thickness
    stoutest_wall: float  # no wall of the support is as thick as this: such a ray ran along a wall
    overlap: float  # how much of `across` has the support under it
    prepared: bool = False  # the wall touches only at the root of a groove

    @cached_property
    def stands(self) -> bool:
        """True if the part meets the support with the edge of a wall, and not with its face."""
        if self.run.kind == "flare":
            return False
        contact_width = self.depth * math.sin(math.radians(float(self.run.angles[self.run.main])))
        return self.across <= self.rise + ROUNDING and contact_width <= WIDEST_END * self.across + END_SLACK

    @property
    def tip(self) -> bool:
        """True if the run only crosses the thickness of a wall."""
        return self.run.length < self.across / TIP_RATIO and self.run.length < self.rise

    @property
    def butts(self) -> bool:
        """True if the support, too, offers only the edge of a wall."""
        return self.stands and self.support_width < min(self.support_depth, WIDEST_BUTT * self.across + ROUNDING)

    @property
    def on_wall_end(self) -> bool:
        """True if a plate stops short on the end of a wall. Its edge is then that wall's far side."""
        return not self.stands and self.run.kind == "corner" and self.support_width < self.support_depth

    @property
    def thickness(self) -> float:
        """The thickness of the part at the weld."""
        if self.run.kind == "flare":
            return self.cover
        if self.stands and self.run.kind == "seam" and self.depth > LEAST_TAPER * self.across:
            return min(self.across, self.depth)  # less, where the wall is tapered down to the joint
        return self.across if self.stands else min(self.across, self.cover)

    @property
    def support_thickness(self) -> float:
        """The thickness of the support at the weld."""
        measured = min(self.support_depth, self.support_width)
        return measured if measured < self.stoutest_wall else self.support_wall


class _Roots(NamedTuple):
    """The roots of some runs, and their directions there: a row for each run, with an entry for each station."""

    points: Floats
    normals: Floats
    outward: Floats
    rising: Floats
    angles: Floats  # in radians


class _Wall(NamedTuple):
    """The part's steel at a run, as EdgeProbe defines it."""

    across: float
    rise: float
    depth: float
    cover: float


def stations(run: Run) -> tuple[Floats, Ints]:
    """Return points along a run, clear of any root radius at its ends, and the step that each lies on."""
    if not run.straight:
        points, steps = run.stations(STATIONS)
        # Only at its middle is a facet square to its tube's wall.
        facets = run.steps[steps] < run.length / FACETS_IN_CURVE
        return np.where(facets[:, None], (run.path[steps] + run.path[steps + 1]) / 2, points), steps
    start, end = run.path[run.main], run.path[run.main + 1]
    return start + EITHER_WAY[:, None] * (end - start), np.full(len(STATIONS), run.main)


def measure(
    runs: Sequence[Run], part: Solid, support: Solid, *, owner: int, on_curve: Sequence[bool]
) -> list[EdgeProbe]:
    """Measure both parts at some runs. The rays of all the runs are cast together, which is far quicker.

    At a run that is `on_curve` the support is round, so it has no ledge or width to find.
    """
    if not runs:
        return []
    roots = _roots_of(runs)
    walls = _measure_part(runs, roots, part)
    under, deeper = _cast(
        support, *((roots.points - by * roots.normals, roots.outward) for by in (BELOW, PAST_A_CHAMFER))
    )
    sines = np.sin(roots.angles).min(axis=(1, 2)).tolist()
    ledges = [
        (math.inf, math.inf) if curved else _ledge_and_width(run, rays)
        for run, rays, curved in zip(runs, under, on_curve, strict=True)
    ]
    offsets = [
        _offsets(run, wall, ledge, on_curve=curved)
        for run, wall, (ledge, _), curved in zip(runs, walls, ledges, on_curve, strict=True)
    ]
    depths = _support_depths(roots, offsets, support)
    return [
        EdgeProbe(
            run=replace(run, ledge=max(ledges[at][0], 0.0)),
            owner=owner,
            **wall._asdict(),
            support_width=ledges[at][1],
            support_depth=depths[at],
            support_wall=support.thickness,
            stoutest_wall=max(STOUTEST * support.thickness, THICK_FLANGE * support.least_breadth),
            overlap=wall.across if on_curve[at] else _overlap(wall.across, sines[at], under[at], deeper[at]),
        )
        for at, (run, wall) in enumerate(zip(runs, walls, strict=True))
    ]


def _roots_of(runs: Sequence[Run]) -> _Roots:
    places = [(run, *stations(run)) for run in runs]
    return _Roots(
        points=np.array([points for _, points, _ in places]),
        normals=np.array([run.normals.take(steps, 0) for run, _, steps in places]),
        outward=np.array([run.outward.take(steps, 0) for run, _, steps in places]),
        rising=np.array([run.rising.take(steps, 0) for run, _, steps in places]),
        angles=np.radians([run.angles[steps] for run, _, steps in places])[..., None],
    )


def _measure_part(runs: Sequence[Run], roots: _Roots, part: Solid) -> list[_Wall]:
    normals, outward, sines = roots.normals, roots.outward, np.sin(roots.angles)
    inward = np.cos(roots.angles) * normals - sines * outward
    edge = roots.points + _by_run([run.gap for run in runs]) * np.where(sines >= STEEP, roots.rising / sines, normals)
    upward = np.array(
        [
            rising if run.straight else _up_a_round_face(ways, rising)
            for run, ways, rising in zip(runs, inward, roots.rising, strict=True)
        ]
    )

    faces, undersides = _cast(part, (edge + SKIN * inward, upward), (edge + SKIN * normals, -outward))
    rises = [_median([_face_height(spans) for spans in rays], SKIN) for rays in faces]
    depths = [_median([_contact_depth(spans) for spans in rays], SKIN) for rays in undersides]

    up = np.minimum(
        _by_run(rises) / 2, _by_run([UP_AN_OBTUSE_FACE if run.angle > OBTUSE else UP_THE_FACE for run in runs])
    )
    behind = np.minimum(_by_run(depths) / 2, _by_run([0.0 if run.kind == "flare" else UNDER_THE_PART for run in runs]))
    walls, covers = _cast(part, (edge + up * upward, inward), (edge - (behind + OFF_CENTRE) * outward, normals))
    return [
        _Wall(_median_thickness(wall, part.thickness), rise, depth, _median_thickness(cover, part.thickness))
        for wall, rise, depth, cover in zip(walls, rises, depths, covers, strict=True)
    ]


def _by_run(values: Sequence[float]) -> Floats:
    """Shape one value for each run so that it multiplies the vectors at all that run's stations."""
    return np.array(values)[:, None, None]


def _offsets(run: Run, wall: _Wall, ledge: float, *, on_curve: bool) -> list[float]:
    """Return how far out from the root the support is measured. A web or a root radius may lie under any one place."""
    offsets = [-min(wall.depth, wall.across) / 2]
    if run.kind != "seam":
        offsets.append(LEAST_LEDGE)
        if not on_curve:
            offsets += [min(ledge * share, furthest) for share, furthest in ALONG_LEDGE]
    return offsets


def _support_depths(roots: _Roots, offsets: list[list[float]], support: Solid) -> list[float]:
    """Return, for each run, the least thickness of the support at any of its offsets."""
    rows = [row for row, own in enumerate(offsets) for _ in own]
    out = _by_run([offset for own in offsets for offset in own])
    (tries,) = _cast(support, (roots.points[rows] + out * roots.outward[rows], -roots.normals[rows]))
    depths = [math.inf] * len(offsets)
    for row, rays in zip(rows, tries, strict=True):
        depths[row] = min(depths[row], _median_thickness(rays, math.inf))
    return depths


def thickness_up_the_face(run: Run, part: Solid, up: float, otherwise: float) -> float:
    """Return the thickness of the wall that rises from a straight run, at this distance up its face."""
    rising, normal = run.rising[run.main], run.normals[run.main]
    inward = unit(square_to(-normal, rising))
    points = stations(run)[0] + run.gap * normal + up * rising
    return _median_thickness(part.spans(points, np.tile(inward, (len(points), 1))), otherwise)


def _overlap(across: float, sine: float, under: _Fan, deeper: _Fan) -> float:
    """Return how much of a wall's thickness has the support under it, at whichever of two depths has more."""
    footprint = across / max(sine, SHALLOWEST)
    landed = [
        max(total_length(clip_spans(spans, -footprint, 0)) for spans in both)
        for both in zip(under, deeper, strict=True)
    ]
    return round(across * float(statistics.median(landed)) / footprint, 2)


def _ledge_and_width(run: Run, under: _Fan) -> tuple[float, float]:
    """Return how far the support runs on past the root, and its whole width, from rays just under its surface."""
    aim = -SKIN - UNDER_A_SEAM if run.kind == "seam" else LEAST_LEDGE
    nearest = [min(spans, key=lambda span: max(span[0] - aim, aim - span[1])) for spans in under if spans]
    return _median([high for _, high in nearest], math.inf), _median([high - low for low, high in nearest], math.inf)


def _up_a_round_face(inward: Floats, rising: Floats) -> Floats:
    """Return the way up the part's face. Round a bar or a tube that is cut on the skew, only its axis stays in it."""
    spreads, ways = np.linalg.eigh(inward.T @ inward)
    prismatic = spreads[0] < SQUARE_TO_AXIS and spreads[1] > ROUND_AXIS
    return np.outer(np.sign(rising @ ways[:, 0]), ways[:, 0]) if prismatic else rising


def _cast(solid: Solid, *sets: tuple[Floats, Floats]) -> list[list[_Fan]]:
    """Cast equal sets of rays in one go. Each has rows of origins and of directions, with a ray at every station."""
    origins, ways = np.concatenate(sets, axis=1)
    fans, rows = solid.spans_by_row(origins, ways), len(sets[0][0])
    return [fans[start : start + rows] for start in range(0, len(fans), rows)]


def _face_height(spans: list[Span]) -> float | None:
    return next((high for _, high in spans if high > SKIN), None)


def _contact_depth(spans: list[Span]) -> float | None:
    return next((high for low, high in spans if high > 0 and low < BEHIND_ROOT), None)


def _median_thickness(rays: _Fan, otherwise: float) -> float:
    """Return the median thickness of the steel that starts at the rays' origins."""
    readings = [next((high - low for low, high in spans if high > 0 and abs(low) < AT_SURFACE), None) for spans in rays]
    return _median(readings, otherwise)


def _median(readings: list[float | None], otherwise: float) -> float:
    """Return the median reading of the rays that found steel."""
    found = sorted(reading for reading in readings if reading is not None)
    return round(found[(len(found) - 1) // 2], 2) if found else otherwise
