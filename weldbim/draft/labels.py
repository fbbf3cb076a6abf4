"""What hangs on a leader: weld symbols, part marks and notes on holes."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from weldbim.draft.anchors import Anchor
from weldbim.draft.callouts import Callout
from weldbim.draft.lettering import TEXT, text_width
from weldbim.draft.linework import holes_in
from weldbim.draft.notation import Notation
from weldbim.draft.placement import Spot, Target
from weldbim.draft.scene import Scene
from weldbim.draft.shapes import Block, Curve, Line, Shape, Text, all_moved, arrowhead, extent, line, rectangle
from weldbim.draft.symbols import LAYER, Symbol, draw_symbol
from weldbim.model.parts import Hole, Part
from weldbim.model.space import Floats, floats, norm, unit

POOR_SIGHT = 60.0  # mm of leader that the whole range of a joint's readability is worth
MOST_TARGETS = 10


@dataclass(frozen=True, eq=False)
class Label:
    """Something to place: where it may point, its size for each target and way, and how it is then drawn."""

    targets: Sequence[Target]
    boxes: Sequence[dict[int, Floats]]
    draw: Callable[[Spot], list[Shape]]
    subject: Callout | Part | None = None


def weld_label(callout: Callout, anchors: Sequence[Anchor], notation: Notation) -> Label:
    best = max(anchor.quality for anchor in anchors)
    anchors = [anchor for anchor in anchors if anchor.quality > best - 0.31]
    symbols = [callout.symbol(anchor.joint, anchor.line, anchor.side, notation) for anchor in anchors]

    @cache
    def body(symbol: Symbol, way: int) -> tuple[list[Shape], Floats]:
        shapes = draw_symbol(symbol, notation.style, way)
        if callout.failed:
            shapes.append(rectangle("WELD-FAIL", extent(shapes) + np.array([[-0.8], [0.8]])))
        return shapes, extent(shapes)

    def draw(spot: Spot) -> list[Shape]:
        tip, after, elbow = spot.leader[0], spot.leader[1], spot.leader[-1]
        leader = (Line(spot.leader, LAYER), arrowhead(LAYER, tip, after - tip))
        shapes = (*leader, *all_moved(body(symbols[spot.target], spot.way)[0], elbow))
        marks = [weld.mark for weld in callout.welds]
        return [Block(f"WELD {marks[0]}", elbow, shapes, LAYER, (("MARKS", ",".join(marks)),))]

    targets = [Target(at.tip, at.bounds, POOR_SIGHT * (best - at.quality), at.pointed) for at in anchors]
    return Label(targets, [{way: body(symbol, way)[1] for way in (1, -1)} for symbol in symbols], draw, callout)


def part_label(words: str, parts: Sequence[Part], scene: Scene, hidden_too: bool = False) -> Label | None:
    """A mark whose leader ends in a dot on a face of one of the parts."""
    view = scene.view
    tips = []
    for part in parts:
        solid = part.solid
        facing = solid.area_vectors @ view.toward
        largest = [index for index in np.argsort(-facing.round(3), kind="stable")[:8] if facing[index] > 1e-3]
        shares = np.array(
            [
                [0.34, 0.33, 0.33],
                [0.8, 0.1, 0.1],
                [0.1, 0.8, 0.1],
                [0.1, 0.1, 0.8],
                [0.02, 0.49, 0.49],
                [0.96, 0.02, 0.02],
            ]
        )
        points = (shares @ solid.corners[largest]).reshape(-1, 3) + solid.middle
        seen = view.holds(view.project(points)) if hidden_too else scene.sees(points)
        tips += list(view.paper(view.project(points[seen])))
        tips += [
            view.paper(np.array(face.point_on_surface().coords[0]))
            for face in scene.cuts.get(part, ())
            if view.window is None or view.holds(np.append(face.point_on_surface().coords[0], view.near))
        ]
    if not tips:
        return None
    targets = [Target(tip) for tip in tips[:: 1 + len(tips) // MOST_TARGETS]]
    return _note(
        words, targets, "PART-MARK", lambda spot: Curve(spot.leader[0], 0.35, "PART-MARK", filled=True), parts[0]
    )


def hole_labels(scene: Scene, parts: Sequence[Part], notation: Notation) -> list[Label]:
    """`4 - Ø22` for the holes of each size in each kind of part."""
    view = scene.view
    groups: dict[tuple[str, str], list[tuple[Part, Hole]]] = {}
    for part, hole in holes_in(scene):
        if part in parts:
            groups.setdefault((part.mark, notation.size(hole.diameter)), []).append((part, hole))
    labels = []
    for (_, size), found in groups.items():
        part, count = Counter(part for part, _ in found).most_common(1)[0]
        holes = [hole for owner, hole in found if owner is part and view.holds(view.project(hole.ends)).any()]
        targets = [
            Target(
                view.paper(view.project(hole.ends[0])) + way * hole.diameter / 2 / view.scale,
                (np.array([way[0], 0]), np.array([0, way[1]])),
            )
            for hole in holes[:: 1 + len(holes) // MOST_TARGETS]
            for way in floats([[1, 1], [-1, 1], [1, -1], [-1, -1]]) / norm(np.ones(2))
        ]
        labels.append(_note(f"{count} - Ø{size}", targets, "DIMENSION", _hole_arrow))
    return labels


def ring_label(words: str, ring: Line) -> Label:
    centre = ring.points.mean(axis=0)
    targets = [Target(point, (unit(point - centre),)) for point in ring.points[1::2]]
    return _note(words, targets, "PART-MARK", lambda spot: Curve(spot.leader[0], 0.35, "PART-MARK", filled=True))


def _hole_arrow(spot: Spot) -> Shape:
    return arrowhead("DIMENSION", spot.leader[0], spot.leader[1] - spot.leader[0], 2.0)


def _note(
    words: str, targets: list[Target], layer: str, end: Callable[[Spot], Shape], subject: Part | None = None
) -> Label:
    width = text_width(words) + 1

    def body(way: int) -> list[Shape]:
        return [
            line(layer, (0, 0), (way * width, 0)),
            Text(words, floats((way * width / 2, 1.0)), layer, TEXT, "centre"),
        ]

    def draw(spot: Spot) -> list[Shape]:
        return [Line(spot.leader, layer), end(spot), *all_moved(body(spot.way), spot.leader[-1])]

    return Label(targets, [{way: extent(body(way)) for way in (1, -1)}] * len(targets), draw, subject)
