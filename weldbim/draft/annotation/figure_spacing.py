"""Spacing the figures of a row along it, clear of each other and of extension lines."""

import numpy as np

from weldbim.geometry.vectors import Floats, Span

TOUCHING = 1e-6  # mm: figures that overlap by no more than rounding error are clear of each other


def nearest_clear(wanted: float, width: float, taken: list[Span], least: float = -np.inf) -> float:
    """Return the middle nearest to `wanted`, and not below `least`, at which a figure is clear of what is taken."""
    half = width / 2

    def is_clear(middle: float) -> bool:
        return all(middle + half <= low + TOUCHING or middle - half >= high - TOUCHING for low, high in taken)

    tries = [wanted, *(low - half for low, _ in taken), *(high + half for _, high in taken), max(least, wanted)]
    nearest_first = sorted(tries, key=lambda middle: abs(middle - wanted))
    return next(middle for middle in nearest_first if middle >= least and is_clear(middle))


def spread_apart(wanted: Floats, pitch: float) -> list[float]:
    """Return the nearest places, in the same order, that are at least a pitch apart."""
    bunches: list[list[float]] = []
    for index, at in enumerate(wanted):
        bunches.append([at - index * pitch])
        while len(bunches) > 1 and np.mean(bunches[-2]) > np.mean(bunches[-1]):
            last = bunches.pop()
            bunches[-1] += last
    levels = [float(np.mean(bunch)) for bunch in bunches for _ in bunch]
    return [level + index * pitch for index, level in enumerate(levels)]
