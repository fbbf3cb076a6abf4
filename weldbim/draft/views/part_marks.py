"""The marks of the parts in a view."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from weldbim.draft.annotation.leaders import MOST_TARGETS, Label, leader_dot, note
from weldbim.draft.annotation.placement import Target
from weldbim.draft.projection.view import PARALLEL, View, looking_from
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.views.attitude import slope_in
from weldbim.geometry.vectors import Bools, Floats, X, unit
from weldbim.model.parts import Part
from weldbim.units import figure

EVERY_ONE_MARKED = 24  # like parts up to this many are each marked in the elevation
IN_LINE = 2.0  # mm: centroids are rounded to this, to find the like parts that lie one behind another
OVER_ANOTHER = 25.0  # mm of leader that it is worth to keep a dot off the outline of a smaller part
FEWEST_CLEAR = 3  # points clear of smaller parts that leave enough choice for the rest to be dropped
BESIDE_BREAK = 4.0  # mm of paper from a break to a dot, which keeps it off the break line
BESIDE_BREAK_HEIGHT = 0.6  # of the part's height: just off its centre line
LARGEST_TRIANGLES = 4  # whose middles are tried too, since a slender skew part fills little of its box
INSIDE_CORNER = 3.0  # mm: a part that stands out from behind another by less is as good as hidden
INSIDE_FACE = 1e-3  # mm that a point is set into the steel, so that it is behind a cutting plane
# Shares of a part's box at which a dot is tried. They miss the middle, where a centre line or a web may run.
SPREAD = np.array([(u, v) for v in (0.9, 0.51, 0.1) for u in (0.01, 0.1, 0.3, 0.52, 0.71, 0.9, 0.99)])


def mark_parts(parts: Sequence[Part], scene: Scene) -> list[Label]:
    """Return a label for each mark among these parts. Seen along the member, a part that leans gives its angle."""
    end_on = abs(scene.view.toward[0]) > PARALLEL
    by_words: dict[str, list[Part]] = {}
    for part in (part for part in dict.fromkeys(parts) if part in scene.projected):
        slope = slope_in(part, looking_from(X)) if end_on else 0.0
        by_words.setdefault(f"{part.mark} {figure(slope)}° FROM LEVEL" if slope else part.mark, []).append(part)
    labels = []
    for words, alike in by_words.items():
        labels.append(_mark_label(words, alike, scene, even_if_hidden=not scene.cuts))
    return [label for label in labels if label]


def mark_every_part(scene: Scene, with_sides: bool) -> list[Label]:
    """Return labels for all the parts. Like parts in line with the eye share one, and many like parts are counted.

    Between match lines each has its own, since a count could be taken for that of the whole assembly.
    """
    numbers = Counter(part.mark for part in scene.projected)
    most = EVERY_ONE_MARKED if scene.view.window is None else np.inf
    labels, counted = [], set()
    for parts in _like_parts_in_line(scene):
        mark = parts[0].mark
        by_count = numbers[mark] > most or (parts[0].hardware and len(parts) > 1)
        if not by_count:
            labels.append(_mark_label(_mark_words(parts, scene, with_sides), parts, scene))
        elif mark not in counted:
            counted.add(mark)
            alike = [part for part in scene.projected if part.mark == mark]
            labels.append(_mark_label(f"{numbers[mark]} × {mark}", alike, scene))
    return [label for label in labels if label]


def _like_parts_in_line(scene: Scene) -> list[list[Part]]:
    """Group the parts of one mark that lie one behind another. Hardware is grouped by its mark alone."""
    in_line: dict[tuple[object, ...], list[Part]] = {}
    for part in scene.projected:
        place = () if part.hardware else (scene.view.project(part.solid.centroid)[:2] / IN_LINE).round()
        in_line.setdefault((part.mark, *place), []).append(part)
    return list(in_line.values())


def _mark_words(parts: list[Part], scene: Scene, with_sides: bool) -> str:
    """Return the mark of parts in line, with the side that they are on, and the angle of a skew part."""
    words = parts[0].mark
    if with_sides and (side := _side_words(parts, scene)):
        words += f" {side}"
    if slope := slope_in(parts[0], scene.view.axes):
        words += f" AT {figure(slope)}°"
    return words


def _side_words(parts: list[Part], scene: Scene) -> str:
    """Return BS for parts on both sides of the member, and FS for those on the far side of which nothing shows."""
    on_far_side = [part for part in parts if part.solid.bounds[0, 1] > 0]
    if len(on_far_side) < len(parts):
        return "BS" if on_far_side else ""
    return "" if any(_shows(part, scene) for part in parts) else "FS"


def _shows(part: Part, scene: Scene) -> bool:
    """Tell whether any of a part is seen, if only a strip along one of its edges."""
    near_corners = part.solid.vertices + INSIDE_CORNER * unit(part.solid.centroid - part.solid.vertices)
    # Such a point may lie behind the part's own face, so it is brought forward on to that.
    on_front = _brought_to_front(part, scene.view.project(near_corners)[:, :2], scene.view)
    return bool(scene.sees(np.vstack([on_front, _points_on_front(part, scene)])).any())


def _mark_label(words: str, parts: Sequence[Part], scene: Scene, even_if_hidden: bool = True) -> Label | None:
    """Return a label whose leader ends in a dot on one of the parts: where that shows, if it does anywhere."""
    view = scene.view
    points = np.vstack([_points_on_front(part, scene) for part in parts])
    usable = scene.sees(points)
    if even_if_hidden and not usable.any():
        usable = view.holds(view.project(points))
    projected = view.project(points[usable])[:, :2]
    if not len(projected):
        return None
    over = _over_smaller_part(projected, parts, scene)
    pool = np.flatnonzero(~over) if (~over).sum() >= FEWEST_CLEAR else np.arange(len(over))
    chosen = pool[np.unique(np.linspace(0, len(pool) - 1, MOST_TARGETS).astype(int))]
    targets = [Target(view.paper(projected[index]), cost=OVER_ANOTHER * over[index]) for index in chosen]
    return note(words, targets, "PART-MARK", leader_dot)


def _over_smaller_part(points: Floats, parts: Sequence[Part], scene: Scene) -> Bools:
    """Tell, for each projected point, whether it is within a mm of paper of the box of a part smaller than these."""
    margin, volume = scene.view.scale, parts[0].solid.volume
    smaller = [at[:, :2] for other, at in scene.projected.items() if other not in parts and other.solid.volume < volume]
    boxes = np.reshape([(at.min(axis=0) - margin, at.max(axis=0) + margin) for at in smaller], (-1, 2, 2))
    return np.any(((points[:, None] > boxes[:, 0]) & (points[:, None] < boxes[:, 1])).all(axis=2), axis=1)


def _points_on_front(part: Part, scene: Scene) -> Floats:
    """Return points on the side of a part that is towards the eye, or on its cut face, within the view's window."""
    return _brought_to_front(part, _places_to_try(part, scene), scene.view)


def _brought_to_front(part: Part, places: Floats, view: View) -> Floats:
    """Return the part's nearest point to the eye at each of these places in u and v that it covers."""
    origins = places @ view.axes[:2]
    through = part.solid.spans(origins, np.tile(view.toward, (len(origins), 1)))
    fronts = np.array(
        [max((min(b, view.near) for a, b in spans if a < view.near), default=np.nan) for spans in through]
    )
    return (origins + np.outer(fronts - INSIDE_FACE, view.toward))[np.isfinite(fronts)]


def _places_to_try(part: Part, scene: Scene) -> Floats:
    """Return places in u and v that may be on a part: across its box, beside breaks, and on its cuts and faces."""
    view, solid = scene.view, part.solid
    low, high = np.clip([scene.projected[part].min(axis=0), scene.projected[part].max(axis=0)], *view.limits)
    level, clear = low[1] + BESIDE_BREAK_HEIGHT * (high - low)[1], BESIDE_BREAK * view.scale
    beside_breaks = [(at, level) for start, end in view.breaks for at in (start - clear, end + clear)]
    places = [low[:2] + SPREAD * (high - low)[:2], np.reshape(beside_breaks, (-1, 2))]
    window = shapely.box(*low[:2], *high[:2])
    places += [shapely.get_coordinates(shapely.point_on_surface(face & window)) for face in scene.cuts.get(part, ())]
    largest = np.argsort(-(solid.area_vectors @ view.toward).round(3), kind="stable")[:LARGEST_TRIANGLES]
    places.append(view.project(solid.corners[largest].mean(axis=1) + solid.middle)[:, :2])
    return np.vstack(places)
