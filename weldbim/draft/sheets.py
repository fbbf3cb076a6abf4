"""The sheets of one assembly."""

from collections.abc import Sequence

import numpy as np

from weldbim.design.codes import find_code
from weldbim.draft.choice import choose_views
from weldbim.draft.figures import draw_figures
from weldbim.draft.frame import PAPERS, draw_border, draw_title_block, drawing_space
from weldbim.draft.layout import pack, stacked
from weldbim.draft.notation import Notation
from weldbim.draft.notes import draw_notes
from weldbim.draft.shapes import Shape, Sheet
from weldbim.draft.styles import find_style
from weldbim.draft.tables import parts_list, weld_schedule
from weldbim.draft.viewpoints import whole_views
from weldbim.model.errors import WeldbimError
from weldbim.model.joints import Assembly, Job
from weldbim.model.units import figure

SCALES = (2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0)  # ISO 5455
USUAL_PAPERS = ("A3", "A2", "A1")
FOR_LABELS = 85.0  # mm of a sheet's width that is left for what stands beside the elevation


def draw_sheets(assembly: Assembly, job: Job) -> list[Sheet]:
    settings = job.settings
    notation = Notation(find_style(settings.symbols or find_code(settings.code).SYMBOLS))
    widths = [float(np.ptp(drawing_space(PAPERS[paper])[:, 0])) - FOR_LABELS for paper in USUAL_PAPERS]
    whole = whole_views(assembly, SCALES, widths)
    figures = draw_figures(assembly, choose_views(assembly, whole, SCALES), SCALES, notation)
    long_views = [one.shapes for one in figures if one.whole]
    local_views = [one.shapes for one in figures if not one.whole]
    tables = [*weld_schedule(assembly, notation), draw_notes(assembly, job, notation), *parts_list(assembly, notation)]
    paper, pages = _on_paper([[stacked(long_views), *local_views], [*long_views, *local_views]], tables)

    statuses = {joint.status for joint in assembly.joints}
    fields = {
        "COMPANY": settings.company,
        "PROJECT": settings.project or job.title,
        "TITLE": " ".join(filter(None, (assembly.parts[0].name, assembly.parts[0].profile))) or "ASSEMBLY",
        "QUANTITY": str(len(assembly.copies)),
        "DRAWING": assembly.mark,
        "DRAWN": settings.drawn_by,
        "DATE": settings.date,
        "STATUS": "FAIL: DO NOT BUILD" if "fail" in statuses else "UNCHECKED" if "unchecked" in statuses else "PASS",
        "SCALE": f"1:{figure(whole[0].scale)}",
        "PAPER": paper,
    }
    sheets = []
    for number, shapes in enumerate(pages, 1):
        title = draw_title_block(PAPERS[paper], fields | {"SHEET": f"{number} of {len(pages)}"})
        name = assembly.mark + (f" sheet {number}" if number > 1 else "")
        sheets.append(Sheet(name, assembly.mark, PAPERS[paper], (*draw_border(PAPERS[paper]), title, *shapes)))
    return sheets


def _on_paper(arrangements: list[list[Sequence[Shape]]], tables: list[list[Shape]]) -> tuple[str, list[list[Shape]]]:
    """The smallest usual paper that holds it all; or else several sheets of the largest."""
    for paper in (*USUAL_PAPERS, "A0"):
        packed = filter(None, (pack(views, tables, PAPERS[paper]) for views in arrangements))
        pages = min(packed, key=len, default=[])
        if len(pages) == 1 or (pages and paper not in USUAL_PAPERS[:-1]):
            return paper, pages
    raise WeldbimError("An assembly's views do not fit on an A0 sheet. Please report this.")
