"""Choosing an assembly's paper, and the largest elevation that the paper allows.

The paper is the first that holds the whole views as they are first chosen, which is short. The elevation then grows
into the room that is left. Both are foreseen from rough figures, so that the whole views are usually drawn only once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from weldbim.draft.sheet.arrange import Arrangement, Paper
from weldbim.draft.views.breaks import Breaks
from weldbim.draft.views.draw import DrawnViews
from weldbim.draft.views.whole_views import SHORT_MEMBER_SCALE, SHORT_VIEW
from weldbim.geometry.vectors import Floats, floats

WIDTH_SHARES = (0.86, 0.76, 0.66, 0.56, 0.46, 0.36)  # of the room's width: the lengths of elevation that are tried
WORTH_REDRAWING = 1.7  # times as long that the elevation has to become, if it gains no scale and loses no break
SLACK = 4.0  # mm each way for labels that may fall differently when a view is drawn again
MOST_FORECASTS = 2  # that are drawn and prove wrong, before the whole views are drawn as they were first chosen
MOST_REDRAWS = 2  # of the whole views after that, which bounds the time
MOST_STEPS_DOWN = 2  # of scale, that the whole views give up to stand in projection on the paper that is asked for

Elevation = tuple[float, Breaks]  # its scale, and its breaks


@dataclass(frozen=True, eq=False)
class Fitted:
    """All that goes on an assembly's sheets, with their paper and their main scale."""

    arrangement: Arrangement
    paper: Paper
    scale: float


def first_paper(arrangement: Arrangement, papers: Sequence[Paper], larger: Sequence[Paper] = ()) -> Paper | None:
    """Return the first of the papers that holds it all on one sheet, or else the last, for several sheets.

    The `larger` papers are for a view that is too large for that. Return None if it is too large for those too.
    """
    for paper in (*papers, *larger):
        count = arrangement.count_pages(paper)
        if count == 1 or (count and paper not in papers[:-1]):
            return paper
    return None


def fit_views(rest: Arrangement, views: DrawnViews, papers: Sequence[Paper], larger: Sequence[Paper]) -> Fitted | None:
    """Draw the views to suit the paper that they take with the `rest`. Return None if no paper is large enough."""
    if fitted := _as_foreseen(rest, views, papers):
        return fitted
    arrangement = replace(rest, figures=views.figures())
    for scale in [scale for scale in views.scales if scale > views.scale][:MOST_STEPS_DOWN]:
        if not arrangement.count_pages(papers[-1]):  # the whole views are too large to stand in projection
            views = views.at_scale(scale, views.features.breaks_to_fit(scale, SHORT_VIEW * papers[-1].width))
            arrangement = replace(rest, figures=views.figures())
    paper = first_paper(arrangement, papers, larger)
    return _enlarged(arrangement, views, paper) if paper else None


def _as_foreseen(rest: Arrangement, views: DrawnViews, papers: Sequence[Paper]) -> Fitted | None:
    """Draw the whole views straight away at the size that rough figures allow. Return None if that is no larger.

    Once they are drawn, the room that their labels take is known. The choice stands only if it holds with that too.
    """
    rough = replace(rest, figures=views.rough_figures())
    paper = first_paper(rough, papers)
    for _ in range(MOST_FORECASTS):
        elevation = next(_with_room(rough, views, paper), None) if paper else None
        if paper is None or elevation is None:
            break
        drawn = views.at_scale(*elevation)
        arrangement = replace(rest, figures=drawn.figures())
        if set(views.local) <= set(drawn.local):  # any more are close-ups, which a shorter elevation would need too
            rough = arrangement
        rough = rough.with_whole_views(arrangement.views[0].size - _growth(views, elevation))
        paper = first_paper(rough, papers)
        if paper and 0 < arrangement.count_pages(paper) <= rough.count_pages(paper):
            return _enlarged(arrangement, drawn, paper)
    return None


def _with_room(arrangement: Arrangement, views: DrawnViews, paper: Paper) -> Iterator[Elevation]:
    """Yield each larger elevation that would take no more sheets, the best first."""
    most, size = arrangement.count_pages(paper), arrangement.views[0].size + SLACK
    for elevation in _larger_elevations(views, paper):
        if 0 < arrangement.with_whole_views(size + _growth(views, elevation)).count_pages(paper) <= most:
            yield elevation


def _enlarged(arrangement: Arrangement, views: DrawnViews, paper: Paper) -> Fitted:
    """Return the arrangement with the largest elevation that takes no more sheets."""
    most, size = arrangement.count_pages(paper), arrangement.views[0].size
    slack, redraws = floats((SLACK, SLACK)), 0
    for elevation in _larger_elevations(views, paper):
        grown = size + _growth(views, elevation)
        if redraws < MOST_REDRAWS and 0 < arrangement.with_whole_views(grown + slack).count_pages(paper) <= most:
            larger = replace(arrangement, figures=views.at_scale(*elevation).figures())
            if 0 < larger.count_pages(paper) <= most:
                return Fitted(larger, paper, elevation[0])
            slack = np.maximum(larger.views[0].size - grown, 0) + SLACK
            redraws += 1
    return Fitted(arrangement, paper, views.scale)


def _growth(views: DrawnViews, elevation: Elevation) -> Floats:
    """Return how much wider and taller the steel of the whole views would be with another elevation."""
    return views.steel_size(*elevation) - views.steel_size(views.scale, views.breaks)


def _larger_elevations(views: DrawnViews, paper: Paper) -> Iterator[Elevation]:
    """Yield each scale and its breaks that would better the elevation as it is, the best first."""
    features = views.features
    present = features.paper_length(views.breaks, views.scale)
    for scale in (scale for scale in views.scales if scale <= views.scale):
        for breaks in dict.fromkeys(features.breaks_to_fit(scale, share * paper.width) for share in WIDTH_SHARES):
            length = features.paper_length(breaks, scale)
            gains = scale < views.scale or len(breaks) < len(views.breaks) or length > WORTH_REDRAWING * present
            if gains and length < paper.width and not (breaks and scale < SHORT_MEMBER_SCALE):
                yield scale, breaks
