"""What the welds ask of a part before it is fitted: root gaps, bevels, trimmed toes, and holes for plugs and slots."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Floats, Frame, cross
from weldbim.model.joint_lines import Cutout, JointLine, Run
from weldbim.model.joints import DesignedJoint
from weldbim.model.preparations import ANGLE_SLACK
from weldbim.model.welds import Weld, prepared_faces
from weldbim.parts.wording import saddle_places

LEAST_CUT = 0.25  # mm: a root gap that the model has to within this is there already
UNDER_FACE = 0.05  # mm: the root is probed at least this far within the wall, so that no ray runs along a face
PROBED_AT = np.array([0.27, 0.43, 0.71])  # shares of a run's length; none is its middle, where a web may lie
LEAST_STEP = 1.0  # mm: the walls of a butt that differ by less are prepared alike
FURTHEST_END = 15.0  # mm from the plane of a joint: steel that ends further off is not the end of this wall


class Chamfer(NamedTuple):
    """The cut on one face of a wall's end."""

    angle: float  # degrees from a square end
    depth: float  # mm through the wall


@dataclass(frozen=True, eq=False, kw_only=True)
class EdgeCut:
    """The end of one wall, as it is prepared for one groove. `into` and `face` have a row for each step of the path."""

    path: Floats  # on the welded face, level with the root as it is in the model
    into: Floats  # along the wall, away from its end
    face: Floats  # out of the welded face
    thickness: float  # of the joint, which is that of the thinner wall at a butt
    shorter: float  # mm that the wall is cut back for its root gap
    near: Chamfer | None  # on the welded face
    far: Chamfer | None
    radius: float = 0.0  # at the root of a J or a U
    at_heel: Chamfer | None = None  # round a saddle `near` is the cut at the toe, and it changes to this
    at_sides: Chamfer | None = None  # on the way there, if the wall passes through square to its support
    varies: bool = False
    places: tuple[str, str, str] = ("", "", "")  # the words for where `near`, `at_sides` and `at_heel` are
    partial: bool = False  # the chamfers have stated depths, and do not follow the wall's thickness
    keeps_end: bool = False  # the groove is square, so the end has the slope that it has in the model
    at_step: bool = False  # it is the thicker wall of a butt, and takes its root from the thinner

    @property
    def root_face(self) -> float:
        """What the chamfers leave of the joint's thickness."""
        return max(self.thickness - sum(one.depth for one in (self.near, self.far) if one), 0.0)

    def seen_from(self, frame: Frame) -> "EdgeCut":
        """Return the cut in other axes."""
        axes = frame.axes.T
        return replace(self, path=frame.to_local(self.path), into=self.into @ axes, face=self.face @ axes)


@dataclass(frozen=True, eq=False)
class WeldHole:
    """The hole or the slot for a plug or a slot weld."""

    cutout: Cutout
    normal: Floats  # of the wall that it goes through

    def seen_from(self, frame: Frame) -> "WeldHole":
        """Return the hole in other axes."""
        cutout = replace(self.cutout, centre=frame.to_local(self.cutout.centre), along=self.cutout.along @ frame.axes.T)
        return WeldHole(cutout, self.normal @ frame.axes.T)


@dataclass(frozen=True, eq=False)
class WeldCuts:
    """All that the welds take off one part."""

    edges: tuple[EdgeCut, ...] = ()
    holes: tuple[WeldHole, ...] = ()
    toes: tuple[float, ...] = ()  # how far to trim each feather edge that the part's solid still has

    def __add__(self, other: "WeldCuts") -> "WeldCuts":
        """Return the cuts of both."""
        return WeldCuts(self.edges + other.edges, self.holes + other.holes, self.toes + other.toes)

    def seen_from(self, frame: Frame) -> "WeldCuts":
        """Return the cuts in other axes."""
        edges = tuple(edge.seen_from(frame) for edge in self.edges)
        return WeldCuts(edges, tuple(hole.seen_from(frame) for hole in self.holes), self.toes)


def weld_cuts(part_id: str, solid: Solid, joints: tuple[DesignedJoint, ...]) -> WeldCuts:
    """Return the grooves' cuts and the plugs' holes in one part of an assembly, in that assembly's axes."""
    edges, holes = [], []
    for weld, line in _welds_on(part_id, joints):
        position = line.parts.index(part_id)
        if weld.run.cutout:
            if position == 0:
                holes.append(WeldHole(weld.run.cutout, weld.run.normals[0]))
        elif edge := _edge_cut(weld, line, position, solid):
            edges.append(edge)
    return WeldCuts(tuple(edges), tuple(holes))


def _welds_on(part_id: str, joints: tuple[DesignedJoint, ...]) -> Iterator[tuple[Weld, JointLine]]:
    for joint in joints:
        for weld in joint.welds:
            if part_id in joint.lines[weld.line].parts:
                yield weld, joint.lines[weld.line]


def _edge_cut(weld: Weld, line: JointLine, position: int, solid: Solid) -> EdgeCut | None:
    """Return what a weld takes off the part in this position of its line, if anything."""
    run = weld.run
    if weld.preparation is None or weld.type.startswith("flare") or run.over_crevice:
        return None
    if line.form == "lap" and weld.type == "v":
        return _edge_seam(weld, line, position)
    share = _share_of_gap(weld, line, position)
    if not share or weld.fills_corner(run.skew):
        return None
    into, face = wall_axes(run, position)
    cut = EdgeCut(
        path=run.path,
        into=into,
        face=face,
        thickness=line.thinner if line.form == "butt" else line.thickness[0],
        shorter=share * max(weld.preparation.gap - run.gap, 0) / math.cos(math.radians(run.skew)),
        near=None,
        far=None,
        at_step=line.form == "butt" and line.thickness[position] - line.thinner >= LEAST_STEP,
    )
    cut = _with_chamfers(cut, weld)
    cut = _at_its_root(cut, weld, line, solid)
    cut = replace(cut, shorter=round(cut.shorter, 2) if cut.shorter > LEAST_CUT else 0.0)
    return cut if cut.shorter or cut.near or cut.far or cut.at_heel or cut.at_sides or run.skew else None


def wall_axes(run: Run, position: int) -> tuple[Floats, Floats]:
    """Return, for each step of a run, the way along a wall from its end, and the normal of its welded face.

    The second wall of a butt is the first one's mirror image in the plane of the joint.
    """
    into = run.rising
    face = cross(run.tangents, into)
    if not position:
        return into, face
    skews = np.radians(run.skews)[:, None]
    plane = np.cos(skews) * into + np.sin(skews) * face
    return into - 2 * np.cos(skews) * plane, face - 2 * np.sin(skews) * plane


def _share_of_gap(weld: Weld, line: JointLine, position: int) -> float:
    """Return a part's share of a root gap: half where both ends are cut alike, and otherwise all from the first."""
    if line.form == "butt" and (weld.type == "square" or prepared_faces(weld.type) == 2):
        return 0.5
    return 0.0 if position else 1.0


def _with_chamfers(cut: EdgeCut, weld: Weld) -> EdgeCut:
    assert weld.preparation is not None
    heel, toe = weld.run.skew_range
    skew = toe if weld.run.skew_varies else weld.run.skew
    return replace(
        cut,
        near=_chamfer(weld, skew, cut.thickness),
        far=_chamfer(weld, -skew, cut.thickness) if weld.preparation.double else None,
        radius=weld.preparation.radius,
        at_heel=_chamfer(weld, heel, cut.thickness) if weld.run.skew_varies else None,
        at_sides=_chamfer(weld, 0.0, cut.thickness) if weld.run.has_square_sides else None,
        varies=weld.run.skew_varies,
        places=saddle_places(weld.run),
        partial=weld.preparation.depth is not None,
        keeps_end=weld.type == "square",
    )


def _chamfer(weld: Weld, skew: float, thickness: float) -> Chamfer | None:
    """Return the cut on a face that leans away from the welder by `skew`, or None if its end is left as it is."""
    shape = weld.preparation_at(skew)
    angle = shape.bevel(skew, prepared_faces(weld.type))
    if not shape.angle or angle <= ANGLE_SLACK or weld.fills_corner(skew):
        return None
    full = (thickness - shape.root_face) / (2 if shape.double else 1)
    return Chamfer(round(angle, 1), round(min(shape.depth or full, thickness), 2))


def _at_its_root(cut: EdgeCut, weld: Weld, line: JointLine, solid: Solid) -> EdgeCut:
    """Move a cut's path from the plane of the joint to where the wall's steel ends at the root.

    On a skew, a wall may be modelled square or cut to its support, and so its gap is measured again at the root.
    """
    run = weld.run
    assert weld.preparation is not None
    depth = float(np.clip(_depth_of_root(cut, run.skew), UNDER_FACE, cut.thickness - UNDER_FACE))
    points, steps = run.stations(PROBED_AT)
    rays = solid.spans(points - depth * cut.face[steps], cut.into[steps])
    # A run with a lean is level with the support at the face where the wall touches it.
    plane = (depth - (cut.thickness if run.lean > 0 and line.form == "tee" else 0)) * math.tan(math.radians(run.skew))
    ends = [low for spans in rays for low, _ in spans if abs(low - plane) < FURTHEST_END]
    if not ends or run.skew_varies:
        return cut
    end = float(np.median(ends))
    shorter = cut.shorter
    if run.skew and line.form == "tee":
        shorter = max(plane + weld.preparation.gap / math.cos(math.radians(run.skew)) - end, 0)
    return replace(cut, path=cut.path + end * np.vstack([cut.into, cut.into[-1]]), shorter=shorter)


def _depth_of_root(cut: EdgeCut, skew: float) -> float:
    """Return how far below the welded face the root gap is measured.

    A root face is cut square to its wall, so on a skew that is at its corner which is nearest to the other part.
    """
    if skew > 0:
        return cut.thickness - (cut.far.depth if cut.far else 0.0) - UNDER_FACE
    if cut.near:
        return cut.near.depth + UNDER_FACE
    return 0.0 if skew else cut.thickness


def _edge_seam(weld: Weld, line: JointLine, position: int) -> EdgeCut:
    """Return one half of a V between the flush edges of two lapped parts. It is cut on the face that is covered."""
    run, shape = weld.run, weld.preparation
    assert shape is not None
    half = shape.angle / 2
    return EdgeCut(
        path=run.path,
        into=-run.outward,
        face=run.normals if position else -run.normals,
        thickness=line.thickness[position],
        shorter=0.0,
        near=Chamfer(90 - half, round((shape.depth or 0) * math.tan(math.radians(half)), 2)),
        far=None,
        partial=True,
    )
