"""What hangs on a leader: weld symbols and notes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from weldbim.draft.annotation.arrow_points import ArrowPoint
from weldbim.draft.annotation.callouts import Callout
from weldbim.draft.annotation.placement import LabelSpace, Search, Spot, Target
from weldbim.draft.paper.lettering import text_width
from weldbim.draft.paper.shapes import Block, Curve, Line, Shape, Text, all_moved, arrowhead, extent, line, rectangle
from weldbim.draft.projection.view import View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.symbols.symbol import LAYER, Symbol, draw_symbol
from weldbim.geometry.vectors import Floats, floats, norm, unit
from weldbim.model.joint_lines import Cutout

POOR_QUALITY = 60.0  # mm of leader that the whole range of an arrow point's quality is worth
CROWDED = 18.0  # mm of leader that it is worth to keep an arrow away from another weld
QUALITY_RANGE = 0.31  # below the best arrow point's: face on still competes with end on, but askew does not
MOST_TARGETS = 10  # for one note; more would only slow the search
ATTEMPTS = 4  # orders in which a view's labels are tried
ATTEMPTS_IF_CROWDED = 20  # where a label that finds no room cannot go to another view
AWKWARD = 55.0  # mm of leader: a label that costs more than this is tried earlier in the next order
LOST_SYMBOL = 1000.0  # mm of leader: a weld symbol that finds no room costs more than any placing of it
LOST_NOTE = 300.0  # mm of leader: three notes may be lost to save one weld symbol
FAILURE_MARGIN = 0.8  # mm between a symbol and the box that shows that its joint fails
DOT_RADIUS = 0.35  # mm
HOLE_ARROWHEAD = 2.0  # mm long


@dataclass(frozen=True, eq=False)
class Label:
    """Something to place: where it may point, its size for each target and way, and how it is then drawn."""

    targets: Sequence[Target]
    boxes: Sequence[dict[int, Floats]]
    draw: Callable[[Spot], list[Shape]]
    subject: Callout | None = None  # None for a note
    remark: str = ""  # what is written under the view if a note finds no room in it


def weld_label(callout: Callout, arrow_points: Sequence[ArrowPoint], notation: Notation) -> Label:
    """Return the label for a callout's symbol, which may point at any of the better arrow points."""
    best = max(arrow_point.quality for arrow_point in arrow_points)
    arrow_points = [arrow_point for arrow_point in arrow_points if arrow_point.quality > best - QUALITY_RANGE]
    symbol_on = cache(lambda joint, line, side: callout.symbol(joint, line, side, notation))
    symbols = [symbol_on(arrow_point.joint, arrow_point.line, arrow_point.side) for arrow_point in arrow_points]

    @cache
    def body(symbol: Symbol, way: int) -> tuple[list[Shape], Floats]:
        shapes = draw_symbol(symbol, notation.style, way)
        if callout.failed:
            shapes.append(rectangle("WELD-FAIL", extent(shapes) + np.array([[-FAILURE_MARGIN], [FAILURE_MARGIN]])))
        return shapes, extent(shapes)

    def draw(spot: Spot) -> list[Shape]:
        tip, after, elbow = spot.leader[0], spot.leader[1], spot.leader[-1]
        leader = (Line(spot.leader, LAYER), arrowhead(LAYER, tip, after - tip))
        shapes = (*leader, *all_moved(body(symbols[spot.target], spot.way)[0], elbow))
        marks = [weld.mark for weld in callout.welds]
        return [Block(f"WELD {marks[0]}", elbow, shapes, LAYER, hidden=(("MARKS", ",".join(marks)),))]

    targets = [
        Target(at.tip, at.bounds, POOR_QUALITY * (best - at.quality) + CROWDED * at.crowded, at.pointed)
        for at in arrow_points
    ]
    return Label(targets, [{way: body(symbol, way)[1] for way in (1, -1)} for symbol in symbols], draw, callout)


def move_elbow(symbol: Block, elbow: Floats) -> Block:
    """Return a weld symbol with its elbow elsewhere, and its arrow still on the joint."""
    leader, head, *body = symbol.shapes
    assert isinstance(leader, Line) and isinstance(head, Line)
    path = np.vstack([leader.points[:-1], elbow])
    arrow = arrowhead(LAYER, path[0], path[1] - path[0], float(norm(head.points[1:].mean(axis=0) - path[0])))
    return replace(symbol, origin=elbow, shapes=(Line(path, LAYER), arrow, *all_moved(body, elbow - symbol.origin)))


def leader_dot(spot: Spot) -> Shape:
    """Draw the dot that ends a leader within an outline."""
    return Curve(spot.leader[0], DOT_RADIUS, "PART-MARK", filled=True)


def slot_labels(scene: Scene, cutouts: Sequence[Cutout], notation: Notation) -> list[Label]:
    """Return a note for each size of slot, which points at a corner of one of them."""
    by_words: dict[str, list[Target]] = {}
    for cutout in cutouts:
        if not cutout.round:
            by_words.setdefault(_slot_words(cutout, scene, notation), []).extend(_slot_corners(cutout, scene.view))
    return [note(words, targets[:MOST_TARGETS], "DIMENSION", hole_arrow) for words, targets in by_words.items()]


def _slot_words(slot: Cutout, scene: Scene, notation: Notation) -> str:
    """Return a slot's corner radius. Dimensions give its other sizes, unless it lies askew or in a bare weld group."""
    radius = f"R{notation.size(slot.radius)}"
    along = scene.view.project(slot.along)
    slope = round(np.degrees(np.arctan2(along[1], along[0]))) % 180
    width_by_length = f"{notation.size(slot.width)}×{notation.size(slot.length)}"
    if slope % 90:
        return f"{width_by_length} AT {slope}°, {radius}"
    return radius if scene.all_parts else f"{width_by_length}, {radius}"


def _slot_corners(slot: Cutout, view: View) -> list[Target]:
    """Return the middle of each rounded corner of a slot, to be reached from outside it."""
    along = view.project(slot.along)[:2]
    axes = np.array([along, along[::-1] * (-1, 1)])
    centre = view.paper(view.project(slot.centre))
    corner = floats((slot.length, slot.width)) / 2 - slot.radius * (1 - np.sqrt(0.5))
    return [
        Target(centre + (corner * signs) @ axes / view.scale, tuple(signs[:, None] * axes))
        for signs in floats([[1, 1], [-1, 1], [1, -1], [-1, -1]])
    ]


def ring_label(words: str, ring: Line) -> Label:
    """Return a note that points, from outside, at the ring round a detail."""
    centre = ring.points.mean(axis=0)
    targets = [Target(point, (unit(point - centre),)) for point in ring.points[1::2]]
    return note(words, targets, "PART-MARK", leader_dot)


def hole_arrow(spot: Spot) -> Shape:
    """Draw the arrowhead that ends a leader on the edge of a hole."""
    return arrowhead("DIMENSION", spot.leader[0], spot.leader[1] - spot.leader[0], HOLE_ARROWHEAD)


def note(words: str, targets: list[Target], layer: str, end: Callable[[Spot], Shape]) -> Label:
    """Return a label of underlined words. `end` draws the dot or the arrowhead at the tip of its leader."""
    width = text_width(words) + 1

    def body(way: int) -> list[Shape]:
        return [
            line(layer, (0, 0), (way * width, 0)),
            Text(words, floats((way * width / 2, 1.0)), layer, align="centre"),
        ]

    def draw(spot: Spot) -> list[Shape]:
        return [Line(spot.leader, layer), end(spot), *all_moved(body(spot.way), spot.leader[-1])]

    return Label(targets, [{way: extent(body(way)) for way in (1, -1)}] * len(targets), draw, remark=words)


def place_labels(
    labels: list[Label], label_space: LabelSpace, crowded: bool = False
) -> tuple[list[Shape], list[Label]]:
    """Place the labels in several orders, with the worst off going first in the next, and keep the cheapest.

    Return the shapes of those that were placed, and the labels that found no room.
    """
    searches = {label: Search(label.targets, label.boxes, label_space, label.subject is None) for label in labels}
    attempts = []
    for _ in range(ATTEMPTS_IF_CROWDED if crowded else ATTEMPTS):
        attempt = _place_in_order({label: searches[label] for label in labels}, label_space.trial(), crowded)
        attempts.append(attempt)
        worst = attempt.worst_off
        if worst == labels[: len(worst)]:
            break
        labels = worst + [label for label in labels if label not in worst]
    best = min(attempts, key=lambda attempt: attempt.cost)
    return [shape for label, spot in best.spots.items() for shape in label.draw(spot)], best.unplaced


@dataclass(frozen=True, eq=False)
class _Attempt:
    """The outcome of placing a view's labels in one order."""

    spots: dict[Label, Spot]
    unplaced: list[Label]

    @property
    def cost(self) -> float:
        lost = sum(LOST_SYMBOL if label.subject else LOST_NOTE for label in self.unplaced)
        return lost + sum(spot.cost for spot in self.spots.values())

    @property
    def worst_off(self) -> list[Label]:
        return self.unplaced + [label for label, spot in self.spots.items() if spot.cost > AWKWARD]


def _place_in_order(searches: dict[Label, Search], label_space: LabelSpace, crowded: bool) -> _Attempt:
    """Place each label in turn where it costs least, and take that room from the label space.

    A weld symbol whose leader would run through a dimension is left for another view, if it can go to one.
    """
    spots, unplaced = {}, []
    for label, search in searches.items():
        spot = search.cheapest(label_space)
        can_move = label.subject is not None and not crowded
        if spot and not (can_move and label_space.crosses_dimension(spot.leader)):
            spots[label] = spot
            label_space.take(spot.leader[-1] + label.boxes[spot.target][spot.way], spot.leader)
        else:
            unplaced.append(label)
    return _Attempt(spots, unplaced)
