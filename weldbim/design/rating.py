"""What each joint resists in tension, in shear and in bending, each alone, by the checks of a real load."""

import math
from dataclasses import replace

import numpy as np

from weldbim.design.checks.connection import connection_checks
from weldbim.design.checks.elastic import overloads
from weldbim.design.checks.weld_group import LoadedGroup
from weldbim.design.codes import Code, find_code
from weldbim.design.unit_actions import UnitActions, unit_actions
from weldbim.geometry.vectors import Floats
from weldbim.model.jobs import Assembly, Job
from weldbim.model.joints import DesignedJoint, Rating
from weldbim.model.loads import ChordForces
from weldbim.model.parallel_map import Each, each_of_groups

FIGURES = 3  # significant: a rating is rounded down to these
TRIAL_STRESS = 1000.0  # MPa on the throats: more than any weld resists, so that every trial load is scaled down
MOST_TRIALS = 6
SETTLED = 1.01  # a load that is sure to pass, and within this factor of the limit, has found it
MARGIN = 0.998  # of the load that was found: a force table's checks look at more points along each weld


def rate_job(job: Job, each: Each) -> Job:
    """Give every joint its rating. One is worked out for each joint of an assembly, and serves all its instances."""
    code = find_code(job.settings.code)

    def rate_one(index: int, number: int) -> Rating:
        assembly = job.assemblies[index]
        return rate(assembly.joints[number], _bolts_of(assembly.joints[number], assembly), code)

    ratings = each_of_groups(each, rate_one, [len(assembly.joints) for assembly in job.assemblies])
    return job.with_assemblies(
        assembly.with_joints(map(_with_rating, assembly.joints, own))
        for assembly, own in zip(job.assemblies, ratings, strict=True)
    )


def _with_rating(joint: DesignedJoint, rating: Rating) -> DesignedJoint:
    return replace(joint, rating=rating, by_instance=tuple(replace(one, rating=rating) for one in joint.by_instance))


def _bolts_of(joint: DesignedJoint, assembly: Assembly) -> Floats | None:
    """Return the middle of the bolts that load a fin plate or a cleat, in the axes of the joint's loads."""
    if joint.connection.kind not in ("fin plate", "cleat") or joint.parts[0] not in assembly.index:
        return None
    holes = assembly.part(joint.parts[0]).holes
    if not holes:
        return None
    middle = np.mean([hole.ends.mean(axis=0) for hole in holes], axis=0)
    return joint.load_axes[0].to_world(middle) if joint.load_axes else middle


def rate(joint: DesignedJoint, bolts: Floats | None, code: Code) -> Rating:
    """Return the most of each action that passes every strength check, whichever way round it acts."""
    joint = joint.turned_back()
    chord = joint.chord and ChordForces(joint.chord.stress, ())
    method = "elastic" if joint.spec.method == "icr" else joint.spec.method
    joint = replace(joint, chord=chord, spec=replace(joint.spec, method=method))
    actions = unit_actions(joint, bolts)
    loaded = LoadedGroup(joint, joint.welds, actions.loads, code)
    sizes = _limits_of_the_welds(loaded, actions)
    tension, shear, moment = (_within_the_connection(loaded, actions, sizes, name) for name in "NVM")
    return Rating(tension=_rounded_down(tension), shear=_rounded_down(shear), moment=_rounded_down(moment))


def _limits_of_the_welds(loaded: LoadedGroup, actions: UnitActions) -> Floats:
    """Return, for each case, the load at which the welds or the steel beside them are used up."""
    force = TRIAL_STRESS * loaded.group.area
    sizes = np.where(actions.loads.moments.any(axis=1), force * actions.extent, force)
    for _ in range(MOST_TRIALS):  # one is enough, unless some check is not in proportion to the load
        least, most = np.maximum(overloads(loaded.under(actions.at(sizes)), loaded.code), 1)
        safe, sizes = sizes / most, sizes / least
        if (most <= SETTLED * least).all():
            break
    return MARGIN * safe


def _within_the_connection(loaded: LoadedGroup, actions: UnitActions, sizes: Floats, name: str) -> float:
    """Return one action's least size, cut back to what the parts' own sections and the support take."""
    rows = np.flatnonzero([one == name for one in actions.loads.names])
    size = float(sizes[rows].min())
    if not 0 < size < math.inf:
        return 0.0
    checks, _ = connection_checks(loaded.under(actions.loads.only(rows).scaled(size)), loaded.code)
    if any(check.fails and check.limit == "detailing" for check in checks):
        return 0.0
    return size / max([1.0, *(check.utilisation for check in checks if check.limit != "detailing")])


def _rounded_down(value: float) -> float:
    if not value > 1:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) + 1 - FIGURES)
    return math.floor(value / step) * step
