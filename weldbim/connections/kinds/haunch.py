"""A cutting or plates under a rafter, that deepen it at its end.

At the end plate the rafter and the haunch are stressed as one deeper section. The haunch's flange gives up its force
along its web and at its toe, and its web gives all of it back to the rafter. Each joint is checked as one group.
"""

from typing import NamedTuple

import numpy as np

from weldbim.connections.body import Body
from weldbim.connections.pair import END_ON, cosine
from weldbim.connections.steelwork import Held, Steelwork
from weldbim.connections.surroundings import Surroundings
from weldbim.geometry.vectors import Floats, norm, square_to
from weldbim.model.connections import Connection
from weldbim.model.sizing_rules import IN_SHEAR, IN_TENSION, SizingRule

WITHOUT_FORCES = SizingRule(IN_SHEAR, flanges=IN_TENSION)
NOT_CHECKED = ("the haunch's own section, and its buckling", "the rafter's web at the toe")
SHORTEST = 1.0  # depths of the rafter, along which a haunch with a flange is welded; anything shorter is a rib
SHORTEST_PLAIN = 2.0  # and likewise one with no flange
LONGEST = 0.6  # of the rafter's length: anything longer is a part of a built-up member
ALONG_ITS_EDGE = 0.7  # of its own length, that a haunch is welded along; a shallow brace has less


class _Haunch(NamedTuple):
    """The ids of a haunch's parts; and those of its rafter, with what that ends on."""

    parts: set[str]
    round_it: set[str]


def matches(joint: Surroundings) -> bool:
    """Tell whether both parts belong to a haunched end, and one of them is the haunch's web, cutting or flange."""
    ids = {body.id for body in joint.pair.bodies}
    haunches = (one for body in joint.pair.bodies for one in joint.steelwork.once(_haunches_at, body))
    return any(ids & haunch.parts and ids <= haunch.parts | haunch.round_it for haunch in haunches)


def heel_of(rafter: Body, plate: Body, joint: Surroundings) -> Floats | None:
    """Return the point of an end plate that a flanged haunch reaches down to, if the rafter has one there."""
    for web in joint.linked_to(plate, but=rafter):
        haunch = joint.steelwork.once(_haunch_of, web.body)
        if haunch and {rafter.id, plate.id} <= haunch.round_it and (len(haunch.parts) > 1 or not web.body.is_plate):
            points = np.vstack([one.points for one in joint.linked_to(plate) if one.body.id in haunch.parts])
            return points[np.argmax(norm(square_to(points - rafter.centroid, rafter.axis)))]
    return None


def _haunches_at(steelwork: Steelwork, body: Body) -> list[_Haunch]:
    """Return the haunches whose web is this part or, if it is a plate, any plate that is linked to it."""
    webs = [body, *(one.body for one in steelwork.linked_to(body) if body.is_plate and one.body.is_plate)]
    return [haunch for web in webs if (haunch := steelwork.once(_haunch_of, web))]


def _haunch_of(steelwork: Steelwork, web: Body) -> _Haunch | None:
    """Return the haunch that has this part as its web or cutting."""
    links = steelwork.linked_to(web)
    for rafter in (one for one in links if _stands_along(web, one)):
        ends = steelwork.once(_across_the_ends, rafter.body)
        if not any(one.body.id in ends for one in links):
            continue
        flanges = {one.body.id for one in links if one.body.id not in ends and _is_flange(one, web)}
        if flanges or not web.is_plate or _is_plain_haunch(web, rafter, links):
            return _Haunch({web.id, *flanges}, {rafter.body.id, *ends})
    return None


def _across_the_ends(steelwork: Steelwork, rafter: Body) -> set[str]:
    return {one.body.id for one in steelwork.linked_to(rafter) if one.is_across_end_of(rafter)}


def _stands_along(web: Body, rafter: Held) -> bool:
    """Tell whether a part stands with its long edge along a member that is much longer."""
    member = rafter.body
    if not SHORTEST * member.width < web.length < member.length:
        return False
    if rafter.lies_flat or cosine(rafter.normal, member.axis) > END_ON:
        return False
    if web.is_plate and not rafter.meets_edge_of(web):
        return False
    shortest = max(SHORTEST * member.width, ALONG_ITS_EDGE * web.length)
    return shortest < rafter.extent(member.axis) < LONGEST * member.length


def _is_flange(third: Held, web: Body) -> bool:
    """Tell whether a plate is welded along the web's edge, and is of about its length."""
    flange = third.body
    is_along = third.extent(flange.axis) > ALONG_ITS_EDGE * max(web.length, flange.length)
    return flange.is_plate and third.meets_edge_of(web) and is_along


def _is_plain_haunch(web: Body, rafter: Held, links: list[Held]) -> bool:
    """Tell a haunch with no flange from a rib, which is shorter, and from a gusset, which holds a brace."""
    holds_nothing = not len(web.holes) and all(one.meets_edge_of(web) for one in links)
    return holds_nothing and rafter.extent(rafter.body.axis) > SHORTEST_PLAIN * rafter.body.width


def describe(joint: Surroundings) -> Connection:
    """Take the welds as one rigid group."""
    return Connection()
