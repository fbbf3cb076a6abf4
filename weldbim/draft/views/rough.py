"""A stand-in for a whole view, which takes about as much paper and is far quicker to draw."""

import numpy as np

from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.paper.shapes import Shape, rectangle
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.scoring import ChosenView

# The mm of paper that labels usually add to the width and to the height of a view.
ROUND_ELEVATION = (18.0, 18.0)  # for its part marks, section marks and rings
ROUND_OTHER_VIEW = (6.0, 5.0)
FOR_SYMBOLS = (45.0, 4.0)  # more, if it has any weld symbols


def draw_roughly(chosen: ChosenView, notation: Notation, *, is_elevation: bool) -> list[Shape]:
    """Return a box round a view's steel and the usual room for its labels, with its rows of dimensions outside that."""
    steel = chosen.scene.view.paper(np.vstack(list(chosen.scene.projected.values())))
    labels = np.array(ROUND_ELEVATION if is_elevation else ROUND_OTHER_VIEW)
    if chosen.callouts:
        labels += FOR_SYMBOLS
    box = np.array([steel.min(axis=0) - labels / 2, steel.max(axis=0) + labels / 2])
    rows = chosen.dimensions.rows if chosen.dimensions else []
    return [rectangle("OUTLINE", box), *draw_rows(rows, box, notation)]
