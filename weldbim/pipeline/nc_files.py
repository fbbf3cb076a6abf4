"""Which parts get an NC file, and the notices of those that do not."""

from collections.abc import Sequence

from weldbim.model.jobs import Job
from weldbim.model.reasons import Reason
from weldbim.parts.prepare import PreparedPart
from weldbim.parts.shapes import Flaw
from weldbim.write.dstv import Heading, Unsaid, dstv_file, why_no_file


def obstacle(part: PreparedPart, job: Job) -> Flaw | Unsaid | None:
    """Return why a part gets no NC file, or None if it gets one."""
    ids = {piece.part.id for piece in part.marked.pieces}
    if any(item.note.kind is Reason.CUT_FAILED and ids.intersection(item.parts) for item in job.review):
        return Unsaid.CUT_FAILED
    return why_no_file(part.shape)


def nc_file(part: PreparedPart, job: Job) -> bytes:
    """Return the NC file of a part that has no obstacle."""
    heading = Heading(
        order=job.settings.project or job.title,
        mark=part.mark,
        grade=part.part.grade,
        quantity=part.marked.quantity,
        profile=part.profile_name or _plate_name(part),
    )
    return dstv_file(part.shape, heading)


def nc_notices(parts: Sequence[PreparedPart], job: Job) -> list[str]:
    """Return one notice for each reason why some of the parts get no NC file."""
    marks: dict[Flaw | Unsaid, list[str]] = {}
    for part in parts:
        if reason := obstacle(part, job):
            marks.setdefault(reason, []).append(part.mark)
    return [
        f"No NC file is written for {own[0]}, which has {reason.value}. Make it from its drawing."
        if len(own) == 1
        else f"No NC files are written for {', '.join(own)}. Each has {reason.value}. Make them from their drawings."
        for reason, own in marks.items()
    ]


def _plate_name(part: PreparedPart) -> str:
    profile = part.shape.profile
    return f"PL{round(profile.width, 2):g}*{round(profile.height, 2):g}" if profile.kind == "plate" else ""
