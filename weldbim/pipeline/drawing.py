"""Drawing the sheets of every assembly. One that cannot be drawn is listed, and costs the others nothing."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from weldbim.draft.paper.shapes import Sheet
from weldbim.draft.sheet.compose import draw_sheets, is_crowded
from weldbim.errors import InputError, WeldbimError
from weldbim.model.jobs import Assembly, Job
from weldbim.model.parallel_map import one_by_one
from weldbim.model.reasons import Note, Reason, ReviewItem
from weldbim.model.sheet_frame import OfficeFrame
from weldbim.pipeline.parallel import each
from weldbim.review.grouping import with_review_list

NOT_DRAWN = Note("{} could not be drawn, so its welds are in the schedule but on no sheet. {}", Reason.NOT_DRAWN)


@dataclass(frozen=True)
class Drawn:
    """A job's sheets, and why each assembly that has none could not be drawn, by its mark."""

    sheets: list[Sheet]
    failures: dict[str, str]
    notices: list[str]


def draw_all_sheets(job: Job, frame: OfficeFrame | None) -> Drawn:
    """Draw every assembly's sheets, with a notice of those that do not fit the office's frame."""
    draw = partial(_sheets_or_cause, job=job, frame=frame)
    # A crowded assembly is drawn from this process, so that its stretches can be shared among the others.
    others = [one for one in job.assemblies if not is_crowded(one)]
    drawn = dict(zip(others, each(draw, others, lambda one: len(one.parts)), strict=True))
    results = [drawn[one] if one in drawn else draw(one) for one in job.assemblies]
    sheets = [sheet for own in results if not isinstance(own, str) for sheet in own]
    failures = {one.mark: own for one, own in zip(job.assemblies, results, strict=True) if isinstance(own, str)}
    notices = []
    if frame and (too_large := [sheet.name for sheet in sheets if not sheet.bare]):
        notices.append(f"Too large for the office's frame, and drawn in weldbim's own: {', '.join(too_large)}.")
    return Drawn(sheets, failures, notices)


def with_failures_listed(job: Job, failures: Mapping[str, str]) -> Job:
    """Return the job with a notice and a review entry for each assembly that could not be drawn."""
    if not failures:
        return job
    notes = {mark: NOT_DRAWN.format(mark, cause) for mark, cause in failures.items()}
    items = tuple(
        ReviewItem(tuple(part.id for part in instance.parts[: 2 if assembly.site else 1]), notes[assembly.mark])
        for assembly in job.assemblies
        if assembly.mark in notes
        for instance in assembly.instances
    )
    listed = with_review_list(replace(job, review=job.review + items))
    return replace(listed, notices=(*job.notices, *(note.text for note in notes.values())))


def _sheets_or_cause(assembly: Assembly, job: Job, frame: OfficeFrame | None) -> list[Sheet] | str:
    """Return an assembly's sheets, or else a sentence on why it has none. A wrong setting still refuses the job."""
    try:
        return draw_sheets(assembly, job, frame, each if is_crowded(assembly) else one_by_one)
    except InputError:
        raise
    except WeldbimError as error:
        return str(error)
    except Exception as error:
        return f"The cause is a fault in weldbim ({type(error).__name__}: {error}). Please report this."
