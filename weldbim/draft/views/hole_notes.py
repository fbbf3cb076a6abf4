"""The notes that give the number and the size of the holes in a view."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from weldbim.draft.annotation.leaders import MOST_TARGETS, Label, hole_arrow, note
from weldbim.draft.annotation.placement import Target
from weldbim.draft.projection.linework import holes_in
from weldbim.draft.projection.view import View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.vectors import floats
from weldbim.model.parts import Hole, Part

SAME_WALL = 5.0  # mm: steel or holes that are nearer to each other in depth are in one wall
WALLS_APART = 1 / 3  # of a part's depth: and so are holes that are nearer than this, as in a cambered flange
_DIAGONALS = floats([[1, 1], [-1, 1], [1, -1], [-1, -1]]) / np.sqrt(2)

Wall = tuple[list[Hole], str]  # the holes in one wall, and the word for that wall in their note


def hole_notes(scene: Scene, parts: Sequence[Part], notation: Notation) -> list[Label]:
    """Return a note such as `4 - Ø22` for the holes of each size in each wall of each kind of part."""
    view = scene.view
    drilled = [(part, hole) for part, hole in holes_in(scene) if part in parts]
    by_part: dict[Part, list[Hole]] = {}
    for part, hole in drilled:
        by_part.setdefault(part, []).append(hole)
    marks = Counter(part.mark for part in by_part)
    labels: dict[str, Label] = {}
    for part, own in by_part.items():
        walls = _named_walls(part, own, view)
        for size in dict.fromkeys(notation.size(hole.diameter) for hole in own):
            sized = [([hole for hole in holes if notation.size(hole.diameter) == size], wall) for holes, wall in walls]
            for holes, wall in _merge_like_walls([one for one in sized if one[0]], view):
                words = f"{len(holes)} - Ø{size}{wall}{_part_words(part.mark, marks)}"
                labels.setdefault(words, note(words, _rim_targets(holes, view), "DIMENSION", hole_arrow))
    return list(labels.values())


def _named_walls(part: Part, holes: list[Hole], view: View) -> list[Wall]:
    """Return the holes in each wall of a part, with the wall nearest the eye first."""
    depths = floats([hole.ends.mean(axis=0) @ view.toward for hole in holes])
    apart = max(SAME_WALL, WALLS_APART * np.ptp(part.solid.vertices @ view.toward))
    order = np.argsort(-depths, kind="stable")
    by_wall = np.split(order, np.flatnonzero(-np.diff(depths[order]) > apart) + 1)
    first, *behind = ([holes[index] for index in sorted(indices)] for indices in by_wall)
    name = " FAR" if _is_behind_a_wall(part, first, view) else " NEAR" if behind else ""
    return [(first, name), *((others, " FAR") for others in behind)]


def _is_behind_a_wall(part: Part, holes: list[Hole], view: View) -> bool:
    """Tell whether another wall of their own part, which the view has not cut away, covers any of some holes."""
    mouths = floats([hole.ends[np.argmax(hole.ends @ view.toward)] for hole in holes])
    rays = part.solid.spans(mouths, np.tile(view.toward, (len(holes), 1)))
    reaches = view.near - mouths @ view.toward
    return any(SAME_WALL < start < reach for spans, reach in zip(rays, reaches, strict=True) for start, _ in spans)


def _merge_like_walls(walls: list[Wall], view: View) -> list[Wall]:
    """Return one note's holes for walls that are all drilled alike, and otherwise the walls as they are."""
    places = [sorted(tuple(view.project(hole.ends[0])[:2].round()) for hole in holes) for holes, _ in walls]
    if len(walls) > 1 and all(place == places[0] for place in places):
        return [(walls[0][0], " THRU ALL")]
    return walls


def _part_words(mark: str, drilled_marks: Counter[str]) -> str:
    """Return the words that say which part a note is for, where the view has more than one drilled part."""
    if drilled_marks[mark] > 1:
        return f" EACH {mark}"
    return f" IN {mark}" if len(drilled_marks) > 1 else ""


def _rim_targets(holes: list[Hole], view: View) -> list[Target]:
    """Return points on the rims of some of the holes, between their centre lines, for a note's arrow to touch."""
    shown = [hole for hole in holes if view.holds(view.project(hole.ends)).any()]
    targets = []
    for hole in shown[:: 1 + len(shown) // MOST_TARGETS]:
        centre = view.paper(view.project(hole.ends[0]))
        targets += [Target(centre + way * hole.diameter / 2 / view.scale, tuple(np.diag(way))) for way in _DIAGONALS]
    return targets
