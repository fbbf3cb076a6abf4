"""The sheets of one assembly."""

import numpy as np

from weldbim.design.codes import find_code
from weldbim.draft.choice import choose_views
from weldbim.draft.figures import Figure, draw_figures
from weldbim.draft.frame import draw_border, draw_title_block, drawing_space
from weldbim.draft.grooves import draw_grooves
from weldbim.draft.layout import pack, piece, stacked
from weldbim.draft.notation import Notation
from weldbim.draft.notes import draw_notes
from weldbim.draft.papers import PAPERS, SCALES, USUAL_PAPERS, find_paper
from weldbim.draft.pattern import draw_pattern
from weldbim.draft.shapes import Shape, Sheet
from weldbim.draft.styles import find_style
from weldbim.draft.tables import parts_list, weld_schedule
from weldbim.draft.viewpoints import whole_views
from weldbim.model.errors import WeldbimError
from weldbim.model.joints import Assembly, Job
from weldbim.model.units import figure

FOR_LABELS = 85.0  # mm of a sheet's width that is left for what stands beside the elevation
FOR_TITLE = 90.0  # and of its height, for the title block and the heading of a table


def draw_sheets(assembly: Assembly, job: Job) -> list[Sheet]:
    settings = job.settings
    notation = Notation(find_style(settings.symbols or find_code(settings.code).SYMBOLS), settings.units == "us")
    *usual, largest = USUAL_PAPERS[notation.inches]
    papers = [find_paper(settings.sheet)] if settings.sheet else usual
    figures, scale = _figures(assembly, papers, notation)
    tallest = float(np.ptp(drawing_space(PAPERS[papers[0]])[:, 1])) - FOR_TITLE
    tables = [
        *weld_schedule(assembly, notation, tallest),
        draw_notes(assembly, job, notation),
        *parts_list(assembly, notation, tallest),
    ]
    larger = [paper for paper in (*usual, largest) if PAPERS[paper][0] > PAPERS[papers[-1]][0]]
    paper, pages = _on_paper(figures, tables, papers, larger)

    statuses = {joint.status for joint in assembly.joints}
    main = assembly.parts[:1]
    fields = {
        "COMPANY": settings.company,
        "PROJECT": settings.project or job.title,
        "TITLE": assembly.title or " ".join(dict.fromkeys(filter(None, (main[0].name, main[0].profile)))) or "ASSEMBLY",
        "QUANTITY": str(len(assembly.copies)),
        "DRAWING": assembly.mark,
        "DRAWN": settings.drawn_by,
        "DATE": settings.date,
        "STATUS": "FAIL: DO NOT BUILD" if "fail" in statuses else "UNCHECKED" if "unchecked" in statuses else "PASS",
        "SCALE": f"1:{figure(scale)}",
        "PAPER": paper,
    }
    sheets = []
    for number, shapes in enumerate(pages, 1):
        title = draw_title_block(PAPERS[paper], fields | {"SHEET": f"{number} of {len(pages)}"})
        name = assembly.mark + (f" sheet {number}" if number > 1 else "")
        sheets.append(Sheet(name, assembly.mark, PAPERS[paper], (*draw_border(PAPERS[paper]), title, *shapes)))
    return sheets


def _figures(assembly: Assembly, papers: list[str], notation: Notation) -> tuple[list[Figure], float]:
    """With the scale of the first."""
    scales = SCALES[notation.inches]
    if assembly.parts:
        whole = whole_views(
            assembly, scales, [float(np.ptp(drawing_space(PAPERS[paper])[:, 0])) - FOR_LABELS for paper in papers]
        )
        figures, scale = draw_figures(assembly, choose_views(assembly, whole, scales), scales, notation), whole[0].scale
    else:
        pattern, scale = draw_pattern(assembly, scales, notation)
        figures = [pattern]
    return figures + draw_grooves(assembly, notation), scale


def _on_paper(
    figures: list[Figure], tables: list[list[Shape]], papers: list[str], larger: list[str]
) -> tuple[str, list[list[Shape]]]:
    """The first of the papers that holds it all; or several of the last; or, for a view too large for that, larger."""
    long_views, others = ([piece(one.shapes) for one in figures if one.whole == whole] for whole in (True, False))
    arrangements = [[stacked(long_views), *others], [*long_views, *others]]
    blocks = [piece(table) for table in tables]
    for paper in (*papers, *larger):
        pages = min(filter(None, (pack(views, blocks, PAPERS[paper]) for views in arrangements)), key=len, default=[])
        if len(pages) == 1 or (pages and paper not in papers[:-1]):
            return paper, [[shape for one, corner in page for shape in one.at(corner)] for page in pages]
    raise WeldbimError("An assembly's views do not fit on the largest sheet. Please report this.")
