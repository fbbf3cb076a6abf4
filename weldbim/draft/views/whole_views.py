"""The views of an assembly's whole length, and the scale that they are first drawn at."""

from collections.abc import Sequence

import numpy as np

from weldbim.draft.projection.view import WHOLE_VIEWS, View, looking_from
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.breaks import Breaks, Features
from weldbim.geometry.vectors import X
from weldbim.model.jobs import Assembly

SHORT_VIEW = 0.5  # of the room's width: what a member is first broken down to, so that other views fit beside it
SHORT_MEMBER_SCALE = 4.0  # 1:n. A larger scale is only for a member that needs no break
TALLEST_VIEW = 95.0  # mm of paper, which leaves room for the local views below
TALLEST_SHARE = 0.3  # of the room's width: the height allowed where that is more, on a large sheet
THIN_SECTION = 12.0  # mm of paper: a main part no deeper than this would be lost at a smaller scale
TALLEST_SHARE_IF_THIN = 0.45  # of the room's width: the greater height allowed to keep such a part legible
READABLE_SECTION = 15.0  # mm of paper: a main part this deep needs no wider sheet
READABLE_SCALE = 10.0  # 1:n. Nor does any member at this scale or larger


def is_third_angle(notation: Notation) -> bool:
    """Tell whether each view stands on the side that it is seen from, as in North America, and not opposite."""
    return notation.inches or notation.style.notation == "aws"


def whole_views(scale: float, breaks: Breaks) -> list[View]:
    """Return the elevations and the plans, at one scale and with the same breaks. The front elevation is first."""
    mirrored = tuple((-high, -low) for low, high in reversed(breaks))
    views = []
    for title, toward in WHOLE_VIEWS.items():
        axes = looking_from(toward)
        views.append(View(axes, scale, title, breaks=breaks if axes[0] @ X > 0 else mirrored))
    return views


def readable_scale(
    assembly: Assembly, features: Features, scales: Sequence[float], widths: Sequence[float]
) -> tuple[float, float]:
    """Return a scale at which the length fits with a few breaks, and the width of paper to break it down to.

    `widths` are the room on the sheets that may be used. A wider sheet is taken only to keep the scale readable.
    """
    fitting = []
    for width in widths:
        scale = next((scale for scale in scales if _suits(assembly, features, scale, width)), scales[-1])
        fitting.append((scale, SHORT_VIEW * width))
        if section_depth(assembly) / scale >= READABLE_SECTION or scale <= READABLE_SCALE:
            break
    return min(fitting)


def section_depth(assembly: Assembly) -> float:
    """Return the larger side of the main part's section."""
    return np.ptp(assembly.parts[0].solid.bounds, axis=0)[1:].max()


def _suits(assembly: Assembly, features: Features, scale: float, width: float) -> bool:
    """Tell whether the whole views at this scale would leave room for the others on this width of paper."""
    across = np.ptp(np.vstack([part.solid.bounds for part in assembly.parts]), axis=0)[1:].max()
    thin = section_depth(assembly) / scale <= THIN_SECTION
    tallest = TALLEST_SHARE_IF_THIN * width if thin else max(TALLEST_VIEW, TALLEST_SHARE * width)
    if across / scale > tallest:
        return False
    if scale < SHORT_MEMBER_SCALE:
        return features.length / scale < SHORT_VIEW * width
    return features.paper_length(features.breaks_to_fit(scale, 0), scale) <= width
