"""Putting forces on a job's joints."""

from collections.abc import Mapping
from dataclasses import replace

from weldbim.loadpath.back_to_back import with_back_to_back_lines
from weldbim.loadpath.chords import with_neighbours_forces
from weldbim.model.force_table import ForceTable, MinimumActions
from weldbim.model.jobs import Assembly, Job
from weldbim.model.joints import Joint, LoadedJoint
from weldbim.model.loads import LoadCases, joined


def load_job(
    job: Job[Joint],
    table: ForceTable | None,
    *,
    minimum: MinimumActions | None = None,
    drawn: Mapping[tuple[str, str], LoadCases] | None = None,
) -> Job[LoadedJoint]:
    """Give each joint its loads: those of a force table, and any that are `drawn` on it, by the ids of its parts.

    The joints must have their names, as a table's rows may use them.
    """
    if table is None:
        loaded = job.with_assemblies(
            one.with_joints(joint.with_loads(None) for joint in one.joints) for one in job.assemblies
        )
    else:
        from weldbim.loadpath.apply_table import apply_force_table

        loaded = apply_force_table(job, table, minimum)

    def finished(assembly: Assembly[LoadedJoint]) -> Assembly[LoadedJoint]:
        joints = [_with_drawn_loads(joint, (drawn or {}).get(joint.parts)) for joint in assembly.joints]
        return assembly.with_joints(with_back_to_back_lines(with_neighbours_forces(joints)))

    return loaded.with_assemblies(map(finished, loaded.assemblies))


def _with_drawn_loads(joint: LoadedJoint, drawn: LoadCases | None) -> LoadedJoint:
    """Add a sketch's arrows. Its assemblies have one instance each, which takes every row."""
    return joint if drawn is None else replace(joint, loads=joined(drawn, joint.loads), instance_rows=())
