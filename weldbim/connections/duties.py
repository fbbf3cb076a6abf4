"""What a member's end is there to do, as far as that changes its welds when there are no forces."""

import numpy as np

from weldbim.connections.body import Body
from weldbim.connections.kinds.base_plate import UPRIGHT
from weldbim.connections.pair import END_ON, cosine
from weldbim.connections.surroundings import Surroundings
from weldbim.model.connections import Connection, OwnSection
from weldbim.model.sizing_rules import Duty

FLEXIBLE = 12.8  # mm, or half an inch: an end plate up to this thick bends, and lets the beam's end turn
BOLT_ROW = 40.0  # mm: a plate that stands out further than this past a section has room for bolts there
SLENDER = 5.0  # depths: a shorter beam is stiff enough in torsion to hold a moment


def duty_of(joint: Surroundings, connection: Connection) -> Duty | None:
    """Return the duty of a member's end. With none, it may have to carry all that the member can."""
    if connection.bears:
        return "bearing"
    if any(_ends_on_a_beams_side(joint, position) for position in (0, 1)):
        return "on a web"
    if not connection.sections:
        return None
    own = connection.sections[0]
    member, plate = joint.pair.bodies[own.position], joint.pair.bodies[1 - own.position]
    if plate.normal is None or joint.is_sketch:
        return None
    if _only_closes_the_end(joint, member, plate) or _is_on_a_columns_head(joint, own):
        return "cap"
    is_beam = member.shape in ("i", "channel")
    is_flexible = plate.modelled.solid.thickness <= FLEXIBLE and not _is_extended(member, plate)
    return "pinned" if is_beam and is_flexible else None


def _ends_on_a_beams_side(joint: Surroundings, position: int) -> bool:
    """Tell whether a beam ends on the web of another, or on the face of a long flat, with nothing straight behind.

    Such a support is open, and twists under the least moment. A column's web is not one, as the column bends instead.
    """
    pair = joint.pair
    beam, support = pair.bodies[position], pair.bodies[1 - position]
    web = support.normal if support.is_plate else support.web
    if beam.shape not in ("i", "channel") or beam.web is None or web is None or not pair.ends_here(position):
        return False
    if not joint.is_member(support) or support.length < SLENDER * support.width or joint.is_sketch:
        return False
    is_level = max(np.abs(joint.rises(support.axis))) < UPRIGHT
    twists = cosine(web, beam.axis) > END_ON and cosine(beam.web, support.axis) > END_ON
    return is_level and twists and not _is_opposed(joint, beam, support)


def _is_opposed(joint: Surroundings, beam: Body, support: Body) -> bool:
    """Tell whether another member is fixed behind the support at the same place, and could take a moment on."""
    centre = joint.pair.centre
    return any(
        abs((other.centre - centre) @ support.axis) < beam.width / 2
        and (other.body.centroid - centre) @ (beam.centroid - centre) < 0
        and joint.is_member(other.body)
        for other in joint.steelwork.linked_near(support, centre, beam.width)
        if other.body is not beam
    )


def _only_closes_the_end(joint: Surroundings, member: Body, plate: Body) -> bool:
    """Tell whether the plate seals a tube: it has no holes and no room for any, and nothing else is fixed to it."""
    has_room = plate.length > member.width + BOLT_ROW
    return member.is_hollow and not has_room and not len(plate.holes) and not joint.linked_to(plate, but=member)


def _is_on_a_columns_head(joint: Surroundings, own: OwnSection) -> bool:
    """Tell whether the plate lies on top of a column that may bear, and is not one half of a bolted splice."""
    column, plate = joint.pair.bodies[own.position], joint.pair.bodies[1 - own.position]
    if not joint.settings.bearing or column.modelled.role not in ("column", ""):
        return False
    is_spliced = any(one.body.is_plate and not one.welded for one in joint.linked_to(plate, but=column))
    return not is_spliced and max(joint.rises(joint.pair.way_out(own.position))) < -UPRIGHT


def _is_extended(beam: Body, plate: Body) -> bool:
    """Tell whether the plate has bolts beyond a flange or, if the model shows no holes, has room for them."""
    if beam.web is None or plate.normal is None:
        return True
    up = np.cross(beam.web, beam.axis)
    depth = beam.vertices @ up
    points, clear = (plate.holes, 0.0) if len(plate.holes) else (plate.vertices, BOLT_ROW)
    return bool((points @ up).max() > depth.max() + clear or (points @ up).min() < depth.min() - clear)
