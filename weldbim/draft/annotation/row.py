"""A row of points to dimension, and the runs of equal pitches in it. Lengths are of paper unless called true."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Literal

import numpy as np

from weldbim.geometry.vectors import Floats, Ints
from weldbim.units import INCH

OFF_STEEL = 1.0  # mm from its point to the start of an extension line
EXTENSION_REACH = 1200.0  # mm: the width of the largest sheet, and so further than any row stands from its points
SAME_PITCH = 0.3  # true mm: pitches that differ by less would be written with the same figure
PRODUCT_ERROR = 0.5  # true mm: count × pitch has to come this near the total, or the figures would not add up
FEWEST_PITCHES = 4  # equal pitches that are written as one product; fewer read better one by one
MILLIMETRE, TENTH, SIXTEENTH = 1.0, 0.1, INCH / 16  # true mm: the steps that figures are rounded to


@dataclass(frozen=True, eq=False)
class Row:
    """Points to dimension, in order along `axis`: 0 across the sheet or 1 up it.

    A chain gives each from the one before; a running row gives each from its datum.
    """

    kind: Literal["chain", "running"]
    axis: int
    true: Floats  # mm along the axis
    points: Floats  # on paper
    fine: bool = False  # its figures keep their tenths
    datum: int = 0  # the index of the point that a running row is measured from
    sized: bool = False  # its longest step may be the size of a part, which has to agree with the parts list
    above: bool = False  # a level chain that stands over its view, and not under it

    @property
    def overall(self) -> "Row":
        """The row of its first and last points alone."""
        return replace(self, true=self.true[[0, -1]], points=self.points[[0, -1]])

    @property
    def key(self) -> tuple[object, ...]:
        """A value that is equal only for rows that are alike in every way."""
        values = (getattr(self, one.name) for one in fields(self))
        return tuple(value.tobytes() if isinstance(value, np.ndarray) else value for value in values)

    @cached_property
    def pairs(self) -> Ints:
        """The indices of the two points that each figure lies between."""
        others = np.delete(np.arange(len(self.true)), self.datum)
        return np.sort([others - 1 if self.kind == "chain" else np.full_like(others, self.datum), others], axis=0).T

    def only(self, indices: Ints) -> "Row":
        """Return the row through some of its points, among which is the datum of a running one."""
        datum = int(np.searchsorted(indices, self.datum))
        return replace(self, true=self.true[indices], points=self.points[indices], datum=datum)

    def extensions(self) -> list[Floats]:
        """Return where the extension lines will run, wherever the row ends up."""
        outward = np.eye(2)[1 - self.axis] * (1 if self.above else -1)
        return list(self.points[:, None] + np.outer([OFF_STEEL, EXTENSION_REACH], outward))


def pitch_runs(places: Floats) -> tuple[list[int], list[int]]:
    """Return the indices left once the insides of runs of equal pitches are dropped, and the pitches in each step."""
    pitches = np.diff(places)
    kept, counts, start = [0], [], 0
    while start < len(pitches):
        count = 1
        while start + count < len(pitches) and abs(pitches[start + count] - pitches[start]) < SAME_PITCH:
            count += 1
        total = pitches[start : start + count].sum()
        adds_up = any(
            abs(count * step * round(pitches[start] / step) - total) < PRODUCT_ERROR for step in (MILLIMETRE, SIXTEENTH)
        )
        if count < FEWEST_PITCHES or not adds_up:
            count = 1
        start += count
        kept.append(start)
        counts.append(count)
    return kept, counts


def without_repeats(row: Row) -> tuple[Row, list[int]]:
    """Return a chain with each run of equal pitches as one step, and the pitches in each step."""
    if row.kind == "running":
        return row, []
    kept, counts = pitch_runs(row.true)
    return replace(row, true=row.true[kept], points=row.points[kept]), counts
