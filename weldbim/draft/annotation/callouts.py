"""Which welds share a symbol, and what that symbol says once its arrow has been put on one side of the joint."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weldbim.draft.annotation.fitting_edges import Edges, find_edges
from weldbim.draft.annotation.hands import Place, welds_at
from weldbim.draft.annotation.like_lines import grouped
from weldbim.draft.annotation.typical import find_typical
from weldbim.draft.symbols.notation import Notation, SymbolSide
from weldbim.draft.symbols.symbol import Symbol
from weldbim.geometry.vectors import Floats, norm, unit
from weldbim.model.jobs import Assembly
from weldbim.model.joint_lines import Run
from weldbim.model.joints import DesignedJoint
from weldbim.model.marks import number_ranges
from weldbim.model.welds import Weld

LONGEST_ATTRIBUTE = 2000  # characters; DXF allows 2049
SPARE_PER_MARK = 3  # characters: its comma, and the extra digits of later marks
SAME_PITCH = 0.5  # mm: plugs whose pitches differ by less get one figure, as a symbol gives whole mm
IN_LINE = 0.999  # cosine: slots that follow on within 2.6° of their own length are end to end
STATIONS_IN_A_ROW = 4  # of a tail; more would make the symbol too wide to place


class RunInJoint(NamedTuple):
    """A run, with the joint line and the side of it that it lies on."""

    joint: DesignedJoint
    line: int
    side: int
    run: Run


@dataclass(frozen=True, eq=False)
class Callout:
    """Joint lines with the same welds. The arrow may go to any of them."""

    places: tuple[Place, ...]
    scope: tuple[str, ...]  # for the tail: what else the symbol stands for
    stations: tuple[float, ...] = ()  # of the parts that are meant, where others of their mark are not
    ranges_in_a_row: int | None = None  # of its marks, if they are not all to be in the tail's first row

    @cached_property
    def welds(self) -> list[Weld]:
        """All the welds that the symbol stands for."""
        return [weld for place in self.places for weld in welds_at(place)]

    @cached_property
    def runs(self) -> list[RunInJoint]:
        """The runs on each side of its lines: those of its welds, or the bare ones on a side that has none."""
        return [
            RunInJoint(joint, line, side, run)
            for joint, line in self.places
            for side, bare_runs in enumerate(joint.lines[line].sides)
            for run in [weld.run for weld in joint.welds_on(line, side)] or bare_runs
        ]

    @cached_property
    def root_directions(self) -> Floats:
        """The directions along each step of those runs, and then the directions outward from each."""
        return np.concatenate([(one.run.tangents, one.run.outward) for one in self.runs], axis=1)

    @property
    def failed(self) -> bool:
        """Whether the joints fail a check. Like joints all pass or all fail."""
        return self.places[0][0].status == "fail"

    def symbol(self, joint: DesignedJoint, line: int, arrow_side: int, notation: Notation) -> Symbol:
        """Return the symbol as it reads with its arrow on the given side of one of the callout's lines."""
        sides: list[SymbolSide | None] = [None, None]
        welds = [weld for weld in joint.welds if weld.line == line]
        for weld in welds:
            near, far = notation.sides(weld, *self._plug_count_and_pitch())
            sides[weld.side] = near
            sides[1 - weld.side] = sides[1 - weld.side] or far
        return Symbol(
            arrow_side=sides[arrow_side],
            other_side=sides[1 - arrow_side],
            all_round=all(weld.run.closed and not weld.filled and not weld.intermittent_layout for weld in welds),
            site=welds[0].site,
            tail=self._tail(welds, notation),
        )

    def _tail(self, welds: list[Weld], notation: Notation) -> tuple[str, ...]:
        """Return the rows of the tail. Of staggered welds, the one that starts first gives the remarks."""
        first = min(welds, key=lambda weld: weld.intermittent_layout.start if weld.intermittent_layout else np.inf)
        rows = [*self._mark_rows(), *self.scope, *self._station_rows(notation), *notation.remarks(first)]
        if self.failed:
            rows.append("FAILS")
        return tuple(rows)

    def _mark_rows(self) -> list[str]:
        ranges = short_marks(self.welds).split(", ")
        count = self.ranges_in_a_row or len(ranges)
        return [", ".join(ranges[start : start + count]) for start in range(0, len(ranges), count)]

    def _station_rows(self, notation: Notation) -> list[str]:
        """Return the rows that place the parts, by the figures that the elevation's running dimensions give."""
        figures = [notation.length(station) for station in self.stations]
        rows = (figures[start : start + STATIONS_IN_A_ROW] for start in range(0, len(figures), STATIONS_IN_A_ROW))
        return [f"AT {', '.join(row)}" for row in rows]

    def _plug_count_and_pitch(self) -> tuple[int, float | None]:
        """Return how many plugs or slots one joint has, and their pitch if they lie evenly in one line."""
        first_joint = self.places[0][0]
        cutouts = [weld.run.cutout for weld in self.welds if weld.run.cutout and weld in first_joint.welds]
        steps = np.diff([cutout.centre for cutout in cutouts], axis=0)
        even = len(steps) > 0 and np.ptp(steps, axis=0).max() < SAME_PITCH
        in_line = even and (cutouts[0].round or abs(unit(steps[0]) @ cutouts[0].along) > IN_LINE)
        return len(cutouts), float(norm(steps[0])) if in_line else None


def short_marks(welds: list[Weld]) -> str:
    """Return the welds' marks without their assembly, as ranges."""
    return number_ranges((weld.number for weld in welds), "W")


def like_joints(assembly: Assembly) -> list[list[DesignedJoint]]:
    """Group the joints that are between parts of the same marks and have the same welds."""
    groups: dict[str, list[DesignedJoint]] = {}
    for joint in assembly.joints:
        marks = assembly.marks(joint.parts)
        groups.setdefault(repr((marks, joint.signature)), []).append(joint)
    return list(groups.values())


def gather_callouts(assembly: Assembly, joints: Sequence[DesignedJoint]) -> list[Callout]:
    """Return a callout for each symbol that some of an assembly's joints need."""
    return [
        Callout(tuple(place for edges in batch for place in edges.places), typical.words, typical.stations)
        for typical in find_typical(assembly, find_edges(assembly, joints))
        for batch in _split_to_fit_attribute(typical.members)
    ]


def callouts_by_joint(assembly: Assembly) -> list[tuple[DesignedJoint, list[Callout]]]:
    """Return all of an assembly's callouts, each with the first of its joints."""
    groups = grouped(gather_callouts(assembly, assembly.joints), lambda callout: callout.places[0][0])
    return [(callouts[0].places[0][0], callouts) for callouts in groups]


def _split_to_fit_attribute(members: Sequence[Edges]) -> list[Sequence[Edges]]:
    """Split like edges among symbols, so that each symbol's list of marks fits in one DXF attribute."""
    characters = max(
        sum(len(weld.mark) + SPARE_PER_MARK for place in edges.places for weld in welds_at(place)) for edges in members
    )
    count = max(LONGEST_ATTRIBUTE // characters, 1)
    return [members[start : start + count] for start in range(0, len(members), count)]
