"""A part that lies along another and runs off it: its section, its shear lag, and the steel that it can tear out."""

import math
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from weldbim.connections.body import Body
from weldbim.connections.measure.sections import CLEAR, section_at
from weldbim.connections.pair import END_ON, NEARLY_ALL, PARALLEL, Pair, cosine
from weldbim.geometry.vectors import Floats, Frame, cross, norm, square_to, unit
from weldbim.model.connections import CrossSection, LapEnd, OwnSection

SPREAD = math.tan(math.radians(30))  # a force spreads into a plate at this slope on each side: Whitmore's section
RUNS_OFF = 20.0  # mm: a part that reaches no further past its welds has no free length
SET_BACK = 3.0  # mm: but a plate need only reach this far past a member's end, across the gap to its support
SIDE_WELD = 0.7  # the cosine between a weld and the part's length, from which it is a side weld
ONE_LINE = 3.0  # mm: welds that lie this near one straight line are one line of weld
AT_ITS_END = 2.0  # widths that a part may run on behind its welds, if it runs off twice as far ahead of them
STRAIGHT = 0.2  # of the longest step of weld: a shorter one goes round a corner, and gives no direction
RIGHT_ACROSS = 0.8  # of the width between the side welds, that an end weld runs across
ALONG_THE_SLOT = 0.6  # of the weld on a slotted section: the rest closes the slot's end

Lap = tuple[tuple[OwnSection, ...], LapEnd | None]
_measured: WeakKeyDictionary[Pair, Lap] = WeakKeyDictionary()


def lies_along(pair: Pair) -> bool:
    """Tell whether one part lies along the other: flat on it, slotted over it, or as a bar's end on a plate."""
    if pair.form == "lap" or is_slotted(pair):
        return True
    plate, bar = sorted(pair.bodies, key=lambda body: not body.is_plate)
    if plate.normal is None or bar.shape != "bar" or pair.share_on(plate.normal) < NEARLY_ALL:
        return False
    return cosine(bar.axis, plate.normal) < END_ON and laps_with_its_end(pair, bar)


def is_slotted(pair: Pair) -> bool:
    """Tell whether a plate is let into a slot in a section, and welded to it on both faces."""
    plate, section = sorted(pair.bodies, key=lambda body: not body.is_plate)
    if plate.normal is None or section.is_plate or pair.share_along(section.axis) < ALONG_THE_SLOT:
        return False
    levels = (section.vertices - plate.centroid) @ plate.normal
    on_both_sides = min(levels.max(), -levels.min()) > plate.modelled.solid.thickness / 2 + ONE_LINE
    on_both_faces = np.ptp(pair.points @ plate.normal) > plate.modelled.solid.thickness / 2
    return bool(on_both_sides and on_both_faces) and pair.share_on(plate.normal) > ALONG_THE_SLOT


def laps_with_its_end(pair: Pair, body: Body) -> bool:
    """Tell whether the welds are at one end of a section or a flat bar, which runs off from them."""
    behind, ahead = body.overhangs(pair.points)
    return body.is_elongated and ahead > RUNS_OFF and behind < min(AT_ITS_END * body.width, ahead / 2)


def measure_lap(pair: Pair) -> Lap:
    """Return the sections that carry the whole force, and the lap's end. Where no part runs off, there are neither."""
    if pair not in _measured:
        position = _part_that_is_pulled(pair)
        _measured[pair] = ((), None) if position is None else _measure_from(pair, position)
    return _measured[pair]


def _measure_from(pair: Pair, position: int) -> Lap:
    """Measure the lap with this part as the one that is pulled off the other."""
    body, other = pair.bodies[position], pair.bodies[1 - position]
    along = _way_off(pair, body)
    if cosine(along, pair.normal) > PARALLEL:
        return (), None
    upward = unit(square_to(pair.normal, along))
    stations = (pair.points - pair.centre) @ along
    section = section_at(body, pair.centre + (stations.max() + CLEAR) * along, along, upward=upward)
    if section is None:
        return (), None
    end = _lap_end(pair, position, section)
    offset = _offset_in_compression(pair, position, section)
    own = OwnSection(position=position, section=section, thickness=pair.thickness(position), lapped=True, offset=offset)
    beyond = section_at(other, pair.centre + (stations.min() - CLEAR) * along, -along, upward=upward)
    if beyond is None or not _is_a_strip(pair, other, beyond, end):
        return (own,), end
    strip = OwnSection(
        position=1 - position,
        section=beyond,
        thickness=pair.thickness(1 - position),
        lapped=True,
        offset=offset if section.shape == "plate" else 0.0,
    )
    return (own, strip), end


def _part_that_is_pulled(pair: Pair) -> int | None:
    """Return the part that would tear off the other: one that ends there with welds down its sides, or else a plate."""
    sections_first = sorted((0, 1), key=lambda position: pair.bodies[position].is_plate)
    for position in sections_first:
        if laps_with_its_end(pair, pair.bodies[position]) and _has_the_side_welds(pair, position):
            return position
    for position, body in enumerate(pair.bodies):
        is_the_fitting = position == 0 or (not pair.attached.is_plate and body.length < pair.attached.length)
        least = SET_BACK if laps_with_its_end(pair, pair.other_than(body)) else RUNS_OFF
        if body.is_plate and is_the_fitting and _free_length(pair, body) > least:
            return position
    return 0 if laps_with_its_end(pair, pair.attached) else None


def _has_the_side_welds(pair: Pair, position: int) -> bool:
    """Tell whether the welds along a part follow its own edges. If they follow the other's, that is the narrower."""
    body = pair.bodies[position]
    along = np.abs(pair.tangents @ body.axis) > SIDE_WELD
    if not along.any():
        return body.shape != "i"  # a plate on an I's web or flange takes only a share of its force
    own = pair.on_attached_edge == (position == 0)
    return pair.share(along & own) >= pair.share(along & ~own)


def _way_off(pair: Pair, body: Body) -> Floats:
    """Return the way in which a part leaves the lap: that in which it reaches furthest past the welds.

    A section goes along its axis. A plate goes along a weld or square to one.
    """
    ways = np.array([body.axis])
    if body.is_plate and not laps_with_its_end(pair, body):
        straight = pair.tangents[pair.steps > STRAIGHT * pair.steps.max()]
        ways = np.vstack([straight, unit(cross(straight, pair.normal))])
    ways = np.vstack([ways, -ways])
    free = (body.vertices @ ways.T).max(axis=0) - (pair.points @ ways.T).max(axis=0)
    return ways[np.lexsort((ways @ (body.centroid - pair.centre), free.round()))[-1]]


def _free_length(pair: Pair, body: Body) -> float:
    along = _way_off(pair, body)
    return float((body.vertices @ along).max() - (pair.points @ along).max())


def _is_a_strip(pair: Pair, body: Body, section: CrossSection, end: LapEnd) -> bool:
    """Tell whether the other part carries on in line, with the whole force in its whole section."""
    if cosine(body.axis, end.along) < PARALLEL:
        return False
    return section.extent[0] < end.width + 2 * SPREAD * end.length if body.is_plate else laps_with_its_end(pair, body)


def _lap_end(pair: Pair, position: int, section: CrossSection) -> LapEnd:
    body, frame = pair.bodies[position], section.frame
    along, across, upward = frame.axes
    length, width = _welded_length(pair, along, across), pair.extent(across)
    inside = body.cut(Frame(frame.origin - 2 * CLEAR * along, frame.axes))
    face = float((pair.centre - frame.origin) @ upward)
    side_welds = np.abs(pair.tangents @ along) > SIDE_WELD
    off_line = norm(square_to(pair.points - pair.centre, pair.weld_direction)).max()
    bolted = bool(pair.attached.modelled.bolts & pair.support.modelled.bolts)
    outline = body.cut(frame)
    return LapEnd(
        position=position,
        along=along,
        length=length,
        width=width,
        net_area=min(inside.area or section.area, section.area),
        connected_area=min(section.extent[0] * _welded_wall(pair, position), section.area),
        outstand=float(np.abs(shapely.get_coordinates(outline)[:, 1] - face).max()),
        centroid_offset=_distance_to_centroids(outline, face),
        side_welds=pair.share(side_welds) > 1 - NEARLY_ALL,
        end_weld=float(pair.steps[~side_welds].sum()) > RIGHT_ACROSS * width > 0,
        can_open=bool(off_line < ONE_LINE) and not bolted,
        spread_width=_spread_width(pair, pair.bodies[1 - position], frame, width + 2 * SPREAD * length),
    )


def _welded_length(pair: Pair, along: Floats, across: Floats) -> float:
    """Return the mean length of the welds down the two sides, or with none, how far apart the end welds are."""
    reach = pair.steps * np.abs(pair.tangents @ along)
    stations, offsets = pair.middles @ along, pair.middles @ across
    is_side_weld = reach > SIDE_WELD * pair.steps
    on_the_left = offsets > (offsets.min() + offsets.max()) / 2
    lengths = [
        float((stations + reach / 2)[side].max() - (stations - reach / 2)[side].min())
        for side in (is_side_weld & on_the_left, is_side_weld & ~on_the_left)
        if side.any()
    ]
    return sum(lengths) / len(lengths) if lengths else pair.extent(along)


def _welded_wall(pair: Pair, position: int) -> float:
    """Return the thinnest of one part's walls at the joint."""
    return min(line.thickness[line.parts.index(pair.joint.parts[position])] for line in pair.joint.lines)


def _distance_to_centroids(outline: shapely.Geometry, face: float) -> float:
    """Return the mean distance of the steel from the welded face. A slotted tube has steel on both sides of it."""
    left, bottom, right, top = outline.bounds
    sides = shapely.box(left, min(bottom, face), right, face), shapely.box(left, face, right, max(top, face))
    halves = [outline.intersection(side) for side in sides if side.area]
    return float(sum(half.area * abs(half.centroid.y - face) for half in halves if half.area) / outline.area)


def _spread_width(pair: Pair, other: Body, frame: Frame, spread: float) -> float:
    """Return Whitmore's width, as far as a plate has it."""
    if not other.is_plate:
        return spread
    stations = (pair.points - frame.origin) @ frame.axes[0]
    middle = float(np.mean(np.sort((pair.points - frame.origin) @ frame.axes[1])[[0, -1]]))
    # A lap that ends at the plate's far edge has no steel to cut there.
    for station in (stations.min() + CLEAR, (stations.min() + stations.max()) / 2, stations.min() - CLEAR):
        cut = other.cut(Frame(frame.origin + station * frame.axes[0], frame.axes))
        if cut.area:
            return float(max(min(cut.bounds[2], middle + spread / 2) - max(cut.bounds[0], middle - spread / 2), 0.0))
    return spread


def _offset_in_compression(pair: Pair, position: int, section: CrossSection) -> float:
    """Return the distance between the two parts' centres, where nothing keeps that from bending them.

    A stiff support does, and so does a twin on the far face. An angle's offset is part of its design as a strut.
    """
    other = pair.bodies[1 - position]
    if other.normal is None or section.shape == "angle" or _is_held_at_the_lap(pair, position, section):
        return 0.0
    return float(abs((section.frame.origin - other.centroid) @ other.normal))


def _is_held_at_the_lap(pair: Pair, position: int, section: CrossSection) -> bool:
    """Tell whether a third part is welded within the lap: to this part, or to the far face of the other."""
    along, _, upward = section.frame.axes
    low, high = np.sort(pair.points @ along)[[0, -1]] + (-RUNS_OFF, RUNS_OFF)
    middle = pair.bodies[1 - position].centroid @ upward
    on_other = pair.on_part(pair.bodies[1 - position])
    for index in np.flatnonzero(norm(square_to(on_other.centres - pair.centre, upward)) < high - low):
        third = on_other.pairs[index]
        behind = (third.centre @ upward - middle) * (pair.centre @ upward - middle) < 0
        if third.form == "lap" and behind and pair.bodies[position] not in third.bodies:
            return True
    return any(low < third.centre @ along < high for third in pair.joints_of(position))
