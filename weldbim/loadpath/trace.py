"""The load path: from a member's end to its own welds, and on through plates and cleats to theirs."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weldbim.connections.links import Link, Welded
from weldbim.connections.members import Member
from weldbim.connections.supports import Supports
from weldbim.geometry.vectors import Floats
from weldbim.loadpath.covers import cover_shares
from weldbim.loadpath.feeders import SHORT_MEMBER, Feeder, find_feeders, unjoined_braces
from weldbim.loadpath.flows import Flow
from weldbim.loadpath.gussets import uniform_forces
from weldbim.loadpath.network import share_among_joints, share_among_supports
from weldbim.loadpath.points import in_plate, point_of_action, with_sway_ahead
from weldbim.loadpath.ribs import RibbedEnd, ribbed_end
from weldbim.loadpath.routes import FEEDS, HELPS, INCLUDES, NO_FORCES, SHARED, SUPPORTS, UNJOINED, Routes, welded
from weldbim.loadpath.within_members import Delivery, load_seams, load_stiffeners
from weldbim.model.reasons import Note

MOST_OF = 0.7  # of the weld at an end: a joint with this much is given the whole force


def trace_forces(
    ends: Collection[tuple[str, int]], supports: Supports, unjoined: Mapping[str, Collection[str]]
) -> Routes:
    """Follow the forces at these ends, each a part's id with 0 or 1, to every weld that they cross.

    `unjoined` has, for a part, those that touch it or run through it with no joint. The forces are followed twice:
    the first time finds what each member's side is given, and the second adds that to its ends where it belongs.
    """
    loaded = {part_id for part_id, _ in ends}
    feeders = {(part_id, end): find_feeders(supports.member(part_id), end, supports, loaded) for part_id, end in ends}
    tracer = _Tracer(supports, loaded, unjoined)
    for fed in (False, True) if any(feeders.values()) else (False,):
        before, tracer = tracer, _Tracer(supports, loaded, unjoined)
        for (part_id, end), own in feeders.items():
            tracer.leave_member(supports.member(part_id), end, before.brought_by(own if fed else [], part_id))
        tracer.cross_fittings()
    load_stiffeners(tracer.delivered, tracer.routes, supports, loaded)
    load_seams(ends, tracer.routes, supports)
    return tracer.routes


class _Fed(NamedTuple):
    """What other members add to an end's forces, and why that may not be all."""

    flows: list[Flow]
    unknown: tuple[Note, ...]


def _how(link: Link) -> str:
    return "welded" if isinstance(link, Welded) else "bolted"


def _share_words(share: Floats) -> str:
    if np.array_equal(share, share[0, 0] * np.eye(6)):
        return "" if share[0, 0] == 1 else ", which takes half"
    return ", which takes a flange's share" if share[3:].any() else ", which takes the web's share"


def _with_feeders(flow: Flow, fed: _Fed, step: str) -> list[Flow]:
    """Return an end's own flow with its feeders'. Twin cleats halve them; how cover plates share them is not known."""
    fraction = flow.share[0, 0]
    if np.array_equal(flow.share, fraction * np.eye(6)):
        added = [replace(one, share=fraction * one.share, path=f"{one.path} {step}") for one in fed.flows]
        return [replace(flow, unknown=fed.unknown), *added]
    lost = [FEEDS.format(one.member.label, flow.member.label) for one in fed.flows]
    return [replace(flow, unknown=(*fed.unknown, *lost))]


class _Tracer:
    def __init__(self, supports: Supports, loaded: set[str], unjoined: Mapping[str, Collection[str]]) -> None:
        self.supports, self.links, self.unjoined = supports, supports.links, unjoined
        self.loaded = loaded  # the parts that have rows of their own
        self.routes = Routes()
        self.delivered: list[Delivery] = []  # what is put on each member, or taken from it, at its side
        self._stuck: set[tuple[Member, int]] = set()  # the ends of which some force goes no further
        self._arrivals: dict[str, dict[str, list[Flow]]] = {}  # at each fitting, by the part that they come from

    @cached_property
    def _delivered_from(self) -> dict[tuple[Member, int], list[tuple[str, Flow]]]:
        """For each member's end, its flows with the parts that they reach. It is read only when all are traced."""
        found: dict[tuple[Member, int], list[tuple[str, Flow]]] = {}
        for one in self.delivered:
            for flow in one.flows:
                found.setdefault((flow.member, flow.end), []).append((one.part, flow))
        return found

    def brought_by(self, feeders: Sequence[Feeder], part_id: str) -> _Fed:
        """Return what some feeders deliver to a member. If any of a feeder's force is lost on the way, say so."""
        own, label = self.supports.parts_of(self.supports.member(part_id)), self.supports.label([part_id])
        flows, unknown = [], []
        for feeder in feeders:
            theirs = [flow for part, flow in self._delivered_from.get((feeder.member, feeder.end), ()) if part in own]
            if theirs and (feeder.member, feeder.end) not in self._stuck:
                flows += [replace(flow, offset=np.zeros(3), path=f"{flow.path}, whose end is") for flow in theirs]
            else:
                unknown.append(FEEDS.format(feeder.member.label, label))
        return _Fed(flows, tuple(unknown))

    def leave_member(self, member: Member, end: int, fed: _Fed) -> None:
        """Put an end's forces, and its feeders', on the welds that hold it. Bring them to the fittings beyond."""
        carriers = self.supports.carriers(member, end)
        ribbed = ribbed_end(self.supports.parts_of(member), carriers, self.supports, self.loaded)
        shares = {ribbed.carrier: np.eye(6)} if ribbed else self._shares(member, end, carriers)
        for other, share in shares.items():
            link = carriers[other]
            own, step = link.ids[link.ids[0] == other], f"{_how(link)} to {self.supports.label([other])}"
            point = point_of_action(member, end, link, self.supports, carrier=other)
            step += _share_words(share)
            flows = _with_feeders(Flow(member=member, end=end, point=point, share=share, path=step), fed, step)
            if ribbed:
                self._load_ribbed_end(ribbed, flows)
            elif isinstance(link, Welded):
                self._load_weld(link, own, other, flows)
                if len(shares) < len(carriers):
                    self.routes.stiffened.add(link)
            self.delivered.append(Delivery(own, (link,), flows, leaving=True))
            self._arrive(other, own, flows, ribbed)

    def _load_ribbed_end(self, ribbed: RibbedEnd, flows: list[Flow]) -> None:
        about = flows[0].point
        for link, matrix in share_among_joints(ribbed.joints, ribbed.bodies, about).items():
            step = f"the share that passes between {self.supports.label(link.ids)}"
            self.routes.load(link, link.ids[0], [flow.through(matrix, about, step) for flow in flows])
            self.routes.worked_out.add(link)
        if self.supports.is_fitting(ribbed.carrier):  # they all bring forces to it, so none of them is its support
            for part_id in ribbed.bodies.keys() & self.links.of(ribbed.carrier).keys():
                self._arrivals.setdefault(ribbed.carrier, {}).setdefault(part_id, [])

    def _shares(self, member: Member, end: int, carriers: dict[str, Link]) -> dict[str, Floats]:
        """Share an end's forces: to one carrier, to twins, to cover plates, or to the joint with most of the weld.

        The share of any other carrier is not known.
        """
        if len(carriers) < 2 or self.supports.are_twins(carriers):
            return {other: np.eye(6) / len(carriers) for other in carriers}
        if covers := cover_shares(member, carriers, self.supports):
            return covers
        total = sum(link.length for link in welded(carriers.values()))
        chosen = [
            other for other, link in carriers.items() if isinstance(link, Welded) and link.length > MOST_OF * total
        ]
        if not chosen:
            self._stuck.add((member, end))
        note = SHARED.format(member.label, self.supports.label(carriers))
        if self._leave_unknown({other: link for other, link in carriers.items() if other not in chosen}, note):
            self.routes.reached.add((member.part.id, end))
        return {other: np.eye(6) for other in chosen}

    def _leave_unknown(self, carriers: dict[str, Link], note: Note) -> bool:
        """Give a reason to the welds of some carriers, and tell whether they have any."""
        welds = []
        for other, link in carriers.items():
            welds += welded(self.links.of(other).values() if self.supports.is_fitting(other) else [link])
        self.routes.give_reason(welds, note)
        return bool(welds)

    def _load_weld(self, link: Welded, source: str, other: str, flows: list[Flow]) -> None:
        if link.joint.connection.lap is None:  # a lap's own checks count its offset
            flows = [with_sway_ahead(flow, source, other, self.supports) for flow in flows]
        self.routes.load(link, source, flows)
        for rib, weld in self.supports.ribs(source, other):
            if weld.joint.connection.kind != "gusset":  # a gusset has its own forces, and is given none of these
                self.routes.stiffened.add(link)
                self.routes.give_reason([weld], HELPS.format(self.supports.label([rib]), self.supports.label([source])))

    def _arrive(self, part_id: str, source: str, flows: list[Flow], ribbed: RibbedEnd | None = None) -> None:
        """Bring forces to a part. Only a fitting passes them on, and only if it has no rows of its own."""
        if part_id not in self.loaded and self.supports.is_fitting(part_id):
            self._arrivals.setdefault(part_id, {}).setdefault(source, []).extend(flows)
            return
        links = ribbed.on_carrier if ribbed else (self.links.of(part_id)[source],)
        self.delivered.append(Delivery(part_id, links, flows))
        if self.supports.is_fitting(part_id) and not self._holds_an_end_of(source, part_id):
            beyond = [link for third, link in self.links.of(part_id).items() if third != source]
            note = INCLUDES.format(self.supports.label([source]), self.supports.label([part_id]))
            for link in welded(beyond):
                self.routes.assumed.setdefault(link, []).append(note)

    def _holds_an_end_of(self, source: str, part_id: str) -> bool:
        """Tell whether the forces come in at the end of a short member, whose own rows are then the same forces."""
        member = self.supports.member(part_id)
        at_an_end = any(source in self.supports.carriers(member, end) for end in (0, 1))
        return at_an_end and member.length > SHORT_MEMBER * member.depth

    def cross_fittings(self) -> None:
        """Pass the forces through each fitting whose supports' shares are known, until they reach members.

        A fitting waits for what its neighbours bring, so those with one support go before those with more.
        """
        passed: set[str] = set()
        while True:
            waiting = [one for one in self._arrivals if one not in passed]
            moved = [one for one in waiting if self._pass_to_one(one)] or [
                one for one in waiting if self._pass_to_several(one)
            ]
            if not moved:
                break
            passed.update(moved)
        for fitting in waiting:
            self._explain_dead_end(fitting)

    def _flows_at(self, fitting: str) -> list[Flow]:
        """Return the flows that have come to a fitting, as they act in it."""
        label = self.supports.label
        braces = unjoined_braces(fitting, self.unjoined.get(fitting, ()), self.supports)
        unknown = tuple(UNJOINED.format(label([other]), label([fitting])) for other in braces)
        return [
            replace(in_plate(flow, fitting, source, self.supports), unknown=flow.unknown + unknown)
            for source, some in self._arrivals[fitting].items()
            for flow in some
        ]

    def _pass_to_one(self, fitting: str) -> bool:
        onward = self.supports.next_support(fitting, self._arrivals[fitting])
        if onward is None:
            return False
        link = self.links.of(fitting)[onward]
        step = f"{_how(link)} to {self.supports.label([onward])}"
        flows = [replace(flow, path=f"{flow.path}, {step}") for flow in self._flows_at(fitting)]
        ribbed = ribbed_end([fitting], {onward: link}, self.supports, self.loaded)
        if ribbed:
            self._load_ribbed_end(ribbed, flows)
        elif isinstance(link, Welded):
            self._load_weld(link, fitting, onward, flows)
        self._arrive(onward, fitting, flows, ribbed)
        return True

    def _pass_to_several(self, fitting: str) -> bool:
        """Share a fitting's forces: a corner gusset's by the uniform force method, and any other's by its welds."""
        sources, flows = self._arrivals[fitting], self._flows_at(fitting)
        held_by = self.supports.others(fitting, sources)
        if len(held_by) < 2 or not all(self._is_support(other, fitting) for other in held_by):
            return False
        about = flows[0].point
        is_gusset = any(link.joint.connection.kind == "gusset" for link in welded(held_by.values()))
        uniform = uniform_forces(fitting, held_by, self.supports, about) if is_gusset else None
        shares = uniform or share_among_supports(fitting, held_by, about)
        for other, matrix in shares.items():
            link, how = held_by[other], "the uniform force method" if uniform else "the stiffness of its welds"
            step = f"shared by {how}, {_how(link)} to {self.supports.label([other])}"
            self._hand_on(fitting, other, [flow.through(matrix, about, step) for flow in flows], evened_out=is_gusset)
        return bool(shares)

    def _is_support(self, other: str, fitting: str) -> bool:
        """Tell whether a part can hold a fitting up: it is a member, or a plate that is bolted or holds a member."""
        leads_on = other in self._arrivals or self.supports.can_hold(other)
        return leads_on and not self.supports.is_held_by(other, fitting, self._arrivals[fitting])

    def _hand_on(self, fitting: str, other: str, flows: list[Flow], *, evened_out: bool) -> None:
        link = self.links.of(fitting)[other]
        if isinstance(link, Welded):
            self.routes.load(link, fitting, flows)
            if evened_out and not self.supports.is_fitting(other):
                self.routes.uniform.add(link)
        self._arrive(other, fitting, flows)

    def _explain_dead_end(self, fitting: str) -> None:
        """Say why the forces on a fitting's own welds are not known."""
        sources, label = self._arrivals[fitting], self.supports.label
        others = self.supports.others(fitting, sources)
        held = [other for other in others if self.supports.is_held_by(other, fitting, sources)]
        supports = [other for other in others if other not in held]
        welds = welded(others[other] for other in supports)
        if held:
            self.routes.give_reason(welds, NO_FORCES.format(label(held), label([fitting])))
        if len(supports) > 1 or not held:
            self.routes.give_reason(welds, SUPPORTS.format(label([fitting]), label(supports)))
        ends = {(flow.member, flow.end) for some in sources.values() for flow in some}
        if supports:
            self._stuck |= ends
        if welds:
            self.routes.reached |= {(member.part.id, end) for member, end in ends}
