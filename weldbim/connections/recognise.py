"""Giving every joint of a job its kind of connection."""

from dataclasses import replace

from weldbim.connections.duties import duty_of
from weldbim.connections.kinds import KINDS
from weldbim.connections.links import Links
from weldbim.connections.pair import OnPart, Pair
from weldbim.connections.steelwork import Steelwork
from weldbim.connections.surroundings import Surroundings
from weldbim.model.connections import Connection
from weldbim.model.jobs import Assembly, Instance, Job
from weldbim.model.joints import Joint
from weldbim.model.parallel_map import Each, each_of_groups
from weldbim.model.settings import Settings

PLATE_BENDING = "bending of the plate that it stands on"


def with_connections(job: Job[Joint], each: Each, *, z_is_up: bool) -> Job[Joint]:
    """Recognise each joint, or take the kind that an override states, and measure what its checks need."""
    whole = Steelwork(Links(job))
    latest: dict[int, list[Surroundings]] = {}  # of one assembly at a time, since they hold much memory

    def recognise(assembly: int, joint: int) -> Connection:
        if assembly not in latest:
            latest.clear()
            latest[assembly] = surroundings_of(job.assemblies[assembly], whole, job.settings, z_is_up=z_is_up)
        return _connection(latest[assembly][joint])

    found = each_of_groups(each, recognise, [len(assembly.joints) for assembly in job.assemblies])
    return job.with_assemblies(
        assembly.with_joints(
            replace(joint, connection=connection)
            for joint, connection in zip(assembly.joints, connections, strict=True)
        )
        for assembly, connections in zip(job.assemblies, found, strict=True)
    )


def surroundings_of(
    assembly: Assembly[Joint], whole: Steelwork, settings: Settings, *, z_is_up: bool
) -> list[Surroundings]:
    """Return each joint in its surroundings: those of the instance that has the most parts bolted to it."""
    instance = max(assembly.instances, key=lambda one: _link_count(one, whole.links))
    steelwork = Steelwork(whole.links, instance.frame, whole)
    bodies = {own.id: steelwork.body(part) for own, part in zip(assembly.parts, instance.parts, strict=True)}
    by_part = {body: OnPart(body) for body in bodies.values()}
    pairs = [Pair(joint, (bodies[joint.parts[0]], bodies[joint.parts[1]]), by_part) for joint in assembly.joints]
    for pair in pairs:
        for body in pair.bodies:
            by_part[body].pairs.append(pair)
    frames = tuple(one.frame for one in assembly.instances) if z_is_up else ()
    return [Surroundings(pair, steelwork, frames, settings) for pair in pairs]


def _link_count(instance: Instance, links: Links) -> int:
    return sum(len(links.parts[part.id].bolts) for part in instance.parts if part.id in links.parts)


def _connection(joint: Surroundings) -> Connection:
    name = joint.pair.joint.stated_kind or next(name for name, kind in KINDS.items() if kind.matches(joint))
    connection, not_checked = KINDS[name].describe(joint), KINDS[name].NOT_CHECKED
    if _bends_a_plain_plate(connection, joint.pair):
        not_checked += (PLATE_BENDING,)
    rule = KINDS[name].WITHOUT_FORCES
    if rule.unless and (duty := duty_of(joint, connection)):
        rule = rule.unless.get(duty, rule)
    return replace(connection, kind=name, not_checked=not_checked, without_forces=rule)


def _bends_a_plain_plate(connection: Connection, pair: Pair) -> bool:
    """Tell whether a part stands on a plate that nothing is known to hold."""
    is_known = connection.support is not None or connection.backed or connection.lap is not None
    return connection.follows_members and pair.support.is_plate and pair.form == "tee" and not is_known
