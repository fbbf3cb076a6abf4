"""A member's end or a seat that a haunch or some ribs help to hold, or that is built up of several plates."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from weldbim.connections.links import Link, Welded
from weldbim.connections.supports import Supports

HELPING = ("haunch", "stiffener")


@dataclass(frozen=True, eq=False)
class RibbedEnd:
    """Everything that is welded between a member or a seat and the one part that carries it."""

    carrier: str
    bodies: Mapping[str, int]  # the member's own parts are body 0, and each rib or haunch plate has the next number
    joints: tuple[Welded, ...]

    @property
    def on_carrier(self) -> tuple[Welded, ...]:
        """The joints that lie on the carrier."""
        return tuple(joint for joint in self.joints if self.carrier in joint.ids)


def ribbed_end(
    own: Collection[str], carriers: Mapping[str, Link], supports: Supports, loaded: Collection[str]
) -> RibbedEnd | None:
    """Return such an end of these parts. There is none if one joint holds them, or they have several carriers."""
    for carrier, own_link in carriers.items():
        if not isinstance(own_link, Welded) or own_link.joint.connection.kind in HELPING:
            continue  # a rib or a haunch is welded to the end as well, but it stands on what carries them both
        ribs = _ribs_between(own, carrier, supports, loaded)
        if carriers.keys() - ribs != {carrier}:
            continue
        bodies = dict.fromkeys(own, 0) | {rib: number for number, rib in enumerate(ribs, 1)}
        joints = {
            link: None
            for part_id, body in bodies.items()
            for other, link in supports.links.of(part_id).items()
            if isinstance(link, Welded) and (other == carrier or bodies.get(other, body) != body)
        }
        return RibbedEnd(carrier, bodies, tuple(joints)) if len(joints) > 1 else None
    return None


def _ribs_between(own: Collection[str], carrier: str, supports: Supports, loaded: Collection[str]) -> list[str]:
    """Return the ribs and haunch plates on the carrier that are welded to the member too, or to one that is."""
    on_carrier = supports.links.of(carrier)  # it may have hundreds of links, so the search starts from the member

    def is_rib(part_id: str) -> bool:
        return _helps(on_carrier.get(part_id)) and part_id not in own and part_id not in loaded

    welded = {other for one in own for other, link in supports.links.of(one).items() if isinstance(link, Welded)}
    ribs = sorted(filter(is_rib, welded), key=lambda rib: list(on_carrier).index(rib))
    for rib in ribs:
        helping = [other for other, link in supports.links.of(rib).items() if _helps(link)]
        ribs += [other for other in helping if is_rib(other) and other not in ribs]
    return ribs


def _helps(link: Link | None) -> bool:
    return isinstance(link, Welded) and link.joint.connection.kind in HELPING
