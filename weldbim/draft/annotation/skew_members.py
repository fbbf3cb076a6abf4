"""The places of fittings on a member that lies skew in a view, as a fitter measures them: along it, from its end."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldbim.draft.annotation.braces import Toe, brace_toes
from weldbim.draft.annotation.dimension_aligned import SAME_PLACE, AlignedChain
from weldbim.draft.annotation.footing import root_behind_tip
from weldbim.draft.annotation.setting_out import SettingOut, seat_normals
from weldbim.draft.projection.view import PARALLEL, View
from weldbim.geometry.vectors import Floats, cross
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Part

SQUARE = 0.014  # sine, 0.8°: a member that leans less than this towards the eye shows its true length
SLENDER = 3.0  # times its width: a shorter part is a bracket or a gusset, and is not marked out along its length
LONGEST_FITTING = 0.5  # of a member's length: a part that runs further along it is a member too
EQUALLY_FAR = 0.02  # mm: corners that differ by less along a direction are on one edge, to the accuracy of a model


@dataclass(frozen=True, eq=False)
class SkewMember:
    """A skew member with the chains that place its fittings. Their points are true mm in the plane of a view."""

    mark: str
    along: AlignedChain  # its direction is away from the end that is measured from
    stations: tuple[tuple[str, float], ...]  # each fitting's mark, and its distance from that end
    across: tuple[AlignedChain, ...]  # from the member's edge, for the fittings that sit against nothing that way


def place_on_skew_members(assembly: Assembly, setting_out: SettingOut, view: View) -> list[SkewMember]:
    """Return the members that show their true length on a skew in this view, and record the figures that they give."""
    fittings = fittings_on_skew_members(assembly, setting_out, view)
    toes = [toe for toe in brace_toes(assembly) if _is_skew_member(toe.member, view)]
    members = dict.fromkeys([*fittings, *(toe.member for toe in toes)])
    found = (_set_out(assembly, setting_out, view, one, parts=fittings.get(one, ()), toes=toes) for one in members)
    return [member for member in found if member.stations or member.across]


def fittings_on_skew_members(assembly: Assembly, setting_out: SettingOut, view: View) -> dict[Part, list[Part]]:
    """Return the fittings that are set along each member that lies skew in a view."""
    fittings: dict[Part, list[Part]] = {}
    skew = {part for part in setting_out.attached if _is_skew_member(part, view)}
    for part in setting_out.attached if skew else ():
        host = _carrier(assembly, setting_out, part)
        if host in skew and _is_on_side_of(part, host) and not (part in skew and _is_brace_to(part, host)):
            fittings.setdefault(host, []).append(part)
    return fittings


def _is_brace_to(part: Part, member: Part) -> bool:
    """Tell whether a skew part is a section at an angle to a member, and so belongs to the frame's own setting out."""
    cosine = abs(float(part.solid.lengthwise @ member.solid.lengthwise))
    return part.solid.plate_normal is None and SQUARE < cosine < PARALLEL


def _is_skew_member(part: Part, view: View) -> bool:
    axis = part.solid.lengthwise
    direction = np.abs(view.project(axis))
    if direction[2] > SQUARE or direction.max() > PARALLEL:
        return False
    length, width = np.ptp(part.solid.vertices @ np.array([axis, cross(view.toward, axis)]).T, axis=0)
    return bool(length > SLENDER * width)


def _carrier(assembly: Assembly, setting_out: SettingOut, part: Part) -> Part:
    """Return the first part that another is welded to, which is the main part if it can be, or else what it sits on."""
    joined = {part_id for joint in assembly.joints if part.id in joint.parts for part_id in joint.parts}
    return next((other for other in setting_out.fitted_before(part) if other.id in joined), setting_out.host(part))


def _is_on_side_of(part: Part, member: Part) -> bool:
    """Tell whether a part is a fitting somewhere along a member. One that sits on its end needs no such figure."""
    axis = member.solid.lengthwise
    length, corners = np.ptp(member.solid.vertices @ axis), part.solid.vertices
    if np.ptp(corners @ axis) > LONGEST_FITTING * length or np.ptp(corners @ part.solid.lengthwise) > length:
        return False
    return not (np.abs(seat_normals(part, member) @ axis) > SQUARE).any()


def _set_out(
    assembly: Assembly, setting_out: SettingOut, view: View, member: Part, *, parts: Sequence[Part], toes: Sequence[Toe]
) -> SkewMember:
    """Return the chains for a member's braces, and for its fittings that still need a figure along or across it."""
    along = _away_from_datum(member, view)
    across = cross(view.toward, along)
    across = across * np.sign(across @ view.axes[1])
    end, edge = _first_corners(member.solid.vertices, along), (member.solid.vertices @ across).min()
    points, stations, offsets = [end], [], {}
    for part in parts:
        if setting_out.needs(part, along):
            setting_out.give(part, along)
            root = root_behind_tip(assembly, part, setting_out.fitted_before(part), along)
            points.append(_first_corners(root if len(root) else part.solid.vertices, along))
            stations.append((part.mark, float((points[-1][0] - end[0]) @ along)))
        if setting_out.needs(part, across):
            setting_out.give(part, across)
            corners = _first_corners(part.solid.vertices, across)
            on_edge = corners + (edge - corners[0] @ across) * across
            offsets[part] = _chain(np.vstack([corners, on_edge]), across, view)
    for toe in (toe for toe in toes if toe.member is member):
        points.append(toe.corners)
        stations.append((toe.brace.mark, float((toe.corners[0] - end[0]) @ along)))
    in_order = tuple(sorted(stations, key=lambda station: station[1]))
    return SkewMember(member.mark, _chain(np.vstack(points), along, view), in_order, tuple(offsets.values()))


def _away_from_datum(member: Part, view: View) -> Floats:
    """Return a member's axis, from the end to measure from: the lower one, unless only the other is cut square."""
    surface, axis = member.solid.surface, member.solid.lengthwise
    upward = axis * np.sign(axis @ view.axes[1])
    for way in (upward, -upward):
        square = surface.face_points[surface.normals @ way < -PARALLEL] @ way
        if (square < (member.solid.vertices @ way).min() + SAME_PLACE).any():
            return way
    return upward


def _first_corners(corners: Floats, direction: Floats) -> Floats:
    places = corners @ direction
    return corners[places < places.min() + EQUALLY_FAR]


def _chain(points: Floats, direction: Floats, view: View) -> AlignedChain:
    return AlignedChain(view.project(points)[:, :2], view.project(direction)[:2])
