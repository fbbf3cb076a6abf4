"""Telling whether the name that a model gives a plate, such as `PL12*150`, is true of the piece that is cut."""

import re
from collections.abc import Sequence

INCH = 25.4  # mm
SAME_SIZE = 0.55  # mm: a name may be rounded to a whole mm
# A fraction with or without a whole number before it, or else a decimal.
_FIGURE = re.compile(r"(?:(\d+)[- \"]+)?(\d+)/([1-9]\d*)|(\d*[.,]?\d+)")


def name_fits(name: str, sizes: Sequence[float]) -> bool:
    """Tell whether every figure in a name is one of a plate's sizes, all in mm or all in inches."""
    figures = [
        float(decimal.replace(",", ".")) if decimal else int(whole or 0) + int(above) / int(below)
        for whole, above, below, decimal in _FIGURE.findall(name)
    ]
    return any(
        all(any(abs(figure * unit - size) < SAME_SIZE for size in sizes) for figure in figures) for unit in (1, INCH)
    )
