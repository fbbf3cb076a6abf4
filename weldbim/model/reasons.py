"""What weldbim has to say about a joint or a part. Code branches on the kind, and never on the words."""

from dataclasses import dataclass, replace
from enum import StrEnum


class Reason(StrEnum):
    """Why something is noted, or listed for review. The values stand in `welds.json`, and do not change."""

    # Only ever a note on a joint
    REMARK = "remark"
    ASSUMED_ASSEMBLY = "assumed-assembly"
    NO_SOLUTION = "no-solution"
    # How the parts meet
    NOT_CUT = "not-cut"
    APART = "different-assemblies"
    HOLES = "holes-in-line"
    NO_RUN = "no-run"
    ENCLOSED = "enclosed"
    NEAR_MISS = "near-miss"
    LEFT_OPEN = "flush-edges"
    OUT_OF_REACH = "out-of-reach"
    STANDS_OFF = "stands-off"
    COVERED = "covered"
    LOOSE = "loose"
    # The model's shapes
    COPY = "copy"
    COPY_IN_DOUBT = "copy-in-doubt"
    CUT_FAILED = "cut-failed"
    # The model's own welds
    NOT_MODELLED = "weld-not-modelled"
    OFF_JOINT = "weld-off-joint"
    NOT_STEEL = "weld-not-on-steel"
    ON_HARDWARE = "weld-on-hardware"
    UNREAD = "weld-unread"
    NO_BODY = "weld-without-body"
    LEG_OR_THROAT = "leg-or-throat"
    TWO_SIZES = "two-sizes"
    NO_CORNER = "no-corner"
    # Sketches
    LABEL = "label"
    SIZE_UNUSED = "size-unused"
    UNNAMED_CASE = "unnamed-case"
    # Forces
    NO_WELD = "forces-meet-no-weld"
    SHARE_UNKNOWN = "share-unknown"
    FORCES_MISSING = "forces-missing"
    CASE_MISSING = "case-missing"
    OWN_ROWS = "own-rows"
    SPLICED = "spliced-member"
    MATCH_DOUBTFUL = "match-doubtful"
    SECTION_TURNED = "section-turned"
    ZERO_FORCES = "zero-forces"
    UNFACTORED = "unfactored"
    UNITS_ASSUMED = "units-assumed"
    # Connections
    KIND_UNKNOWN = "kind-not-checked"
    NOT_MEASURED = "not-measured"
    OUT_OF_RANGE = "out-of-range"
    GRADE = "unknown-grade"
    # The welds that were chosen
    REMOVED = "welds-removed"
    OUT_OF_LINE = "out-of-line"
    NO_LEGAL_FILLET = "no-legal-fillet"
    FLUSH_LAP = "flush-lap"
    # The sheets
    NOT_DRAWN = "not-drawn"


@dataclass(frozen=True)
class Note:
    """A sentence for the user, and the kind of thing that it says.

    The words hold no GlobalId, so that like notes can be grouped and a new export revises no sheet.
    """

    text: str
    kind: Reason = Reason.REMARK
    element: str = ""  # the id of what it is about, where that is no part: a modelled weld, say

    def about(self, element: str) -> "Note":
        """Return the note as it applies to the element with this id."""
        return replace(self, element=element)

    def format(self, *words: str) -> "Note":
        """Return the note with these words in place of its braces."""
        return replace(self, text=self.text.format(*words))


@dataclass(frozen=True)
class ReviewItem:
    """Something about these parts that a person has to decide."""

    parts: tuple[str, ...]
    note: Note
