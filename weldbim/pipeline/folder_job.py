"""Keeping one job's folder from being taken for another's."""

from pathlib import Path

from weldbim.errors import InputError
from weldbim.model.marks import natural_order
from weldbim.model.revisions import History
from weldbim.pipeline.inputs import Designed
from weldbim.revisions.same_job import is_same_job
from weldbim.write.revisions import next_history

MOST_LISTED = 5  # marks, in a message


def input_names(designed: Designed) -> tuple[str, ...]:
    """Return the names that an input goes by: that of its file, and its title where that is another."""
    source = designed.source
    return tuple(sorted({source.name.casefold(), f"{designed.job.title}{source.suffix}".casefold()}))


def refuse_another_job(designed: Designed, folder: Path, earlier: History) -> None:
    """Refuse an input that shares nothing with the job in a folder, since it would withdraw every sheet there."""
    if not earlier.issue:
        return
    job = designed.whole or designed.job
    alone = next_history(History(), job, {}, inputs=input_names(designed))
    is_model = designed.source.suffix.lower().startswith(".ifc")
    if is_same_job(earlier, alone, {part.id for part in job.parts}, is_model=is_model):
        return
    marks = sorted((mark for mark, one in earlier.assemblies.items() if one.copies), key=natural_order)
    listed = ", ".join(marks[:MOST_LISTED]) + (" and others" if len(marks) > MOST_LISTED else "")
    raise InputError(
        f"{designed.source}: it seems to be another job than the one in {folder} ({listed}). "
        "Choose another folder; or give --replace-job, and the sheets there are superseded."
    )
