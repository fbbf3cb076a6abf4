"""Touching is not welded: sorting one assembly's contacts into joints, bolted faces and cases for review."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from weldbim.geometry.proximity import near_each_other, sharing_a_key
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import connected
from weldbim.joints.bolts import holes_line_up
from weldbim.joints.contact.access import covered_length, steel_round_pairs
from weldbim.joints.contact.bevels import WIDEST_ROOT
from weldbim.joints.contact.clashes import run_through
from weldbim.joints.contact.joint_lines import SHORTEST_CORNER, Meeting, find_joint_lines
from weldbim.joints.contact.runs import SHORTEST_RUN
from weldbim.joints.modelled_welds import as_modelled
from weldbim.joints.overrides import is_asked_for, kind_override_for, override_for, weld_overrides_for
from weldbim.model.joints import Joint
from weldbim.model.modelled_welds import ModelledWeld
from weldbim.model.parallel_map import Each, one_by_one
from weldbim.model.parts import Part
from weldbim.model.reasons import Note, Reason, ReviewItem
from weldbim.model.settings import Settings

NOT_CUT = Note("The parts run through each other: they are not cut to fit, so no weld is given.", Reason.NOT_CUT)
HOLES = Note("The parts have holes in line and are taken as bolted, though the model has no bolt there.", Reason.HOLES)
NO_RUN = Note(
    "The parts touch, but along no run that is long enough and within a welder's reach: no weld is given.",
    Reason.NO_RUN,
)
ENCLOSED = Note("Other parts shut this joint in: weld it before they are fitted.", Reason.ENCLOSED)
NEAR_MISS = Note(
    "The parts are edge to edge, but further apart than the gap tolerance: no weld is given.", Reason.NEAR_MISS
)
LEFT_OPEN = Note(
    "Most of the edges of this lap are flush, with no corner for a fillet: they are left unwelded.", Reason.LEFT_OPEN
)
OUT_OF_REACH = Note(
    "A welder can reach neither face of one of the walls in this joint: that wall is left unwelded.",
    Reason.OUT_OF_REACH,
)
STANDS_OFF = Note(
    "An edge in this joint stops short by more than the gap tolerance: it is left unwelded there.", Reason.STANDS_OFF
)
COVERED = Note("Other parts lie across this butt joint, and only its open stretches are given a weld.", Reason.COVERED)
NOT_MODELLED = Note(
    "The parts touch, but the model has welds elsewhere in this assembly and none here: no weld is given.",
    Reason.NOT_MODELLED,
)
OFF_JOINT = Note("The model's weld lies on no joint of these parts, and is not drawn.", Reason.OFF_JOINT)
NO_JOINT = Note("The model welds these parts, but they do not meet where a weld can lie.", Reason.OFF_JOINT)
LOOSE = Note("No weld or bolt holds this part to the rest of its assembly.", Reason.LOOSE)
SPLIT = Note("No weld or bolt holds these parts to the main part of their assembly.", Reason.LOOSE)
ASSUMED = Note(
    "The model does not say which parts form an assembly: a shop weld is assumed where unbolted parts touch.",
    Reason.ASSUMED_ASSEMBLY,
)
GUESSED = Note("The model does not say that {} is steel. That is a guess: {}.")
NO_GRADE = Note("The grade of {} is not known: {} is assumed.")

SLACK = 0.1  # mm added to a search distance, so that parts at exactly that distance are found
OFF_CENTRE = 0.47  # of a run's length: near its middle, but clear of a web or a hole that lies just there


@dataclass(frozen=True)
class _Outcome:
    """What comes of two parts that lie near each other."""

    joint: Joint | None = None
    for_review: tuple[Note, ...] = ()
    used: tuple[ModelledWeld, ...] = ()


def weld_up(
    parts: Sequence[Part],
    settings: Settings,
    modelled_welds: Sequence[ModelledWeld] = (),
    around: Sequence[Solid] = (),
    *,
    each: Each = one_by_one,
) -> tuple[list[Joint], list[ReviewItem]]:
    """Find the joints of one assembly, in its parts' own axes. Steel `around` it only gets in a welder's way."""
    steel = [part for part in parts if not part.hardware]
    pairs = near_each_other([part.solid.bounds for part in steel], max(settings.gap_tolerance, WIDEST_ROOT) + SLACK)
    in_the_way = steel_round_pairs(pairs, [*(part.solid for part in steel), *around])
    welds_between = by_pair_of_parts(modelled_welds)
    follows_model = any(one.sides for one in modelled_welds)
    welds = [tuple(welds_between.get(frozenset((steel[i].id, steel[j].id)), ())) for i, j in pairs]

    def join(at: int) -> tuple[_Outcome, list[bool]]:
        pair = steel[pairs[at][0]], steel[pairs[at][1]]
        outcome = _join(pair, in_the_way[at], settings, welds[at], follows_model=follows_model)
        return outcome, [weld in outcome.used for weld in welds[at]]  # another process has only copies of the welds

    found = each(join, range(len(pairs)))
    outcomes = {pair: outcome for pair, (outcome, _) in zip(pairs, found, strict=True)}
    used = {weld for own, (_, are_used) in zip(welds, found, strict=True) for weld in itertools.compress(own, are_used)}
    unused = [off_joint(one) for one in modelled_welds if one not in used]
    joints = [outcome.joint for outcome in outcomes.values() if outcome.joint]
    return joints, _review_items(steel, outcomes) + unused


def by_pair_of_parts(welds: Sequence[ModelledWeld]) -> dict[frozenset[str], list[ModelledWeld]]:
    """Return the welds that name each two parts, by the ids of those."""
    found: dict[frozenset[str], list[ModelledWeld]] = {}
    for weld in welds:
        for ids in itertools.combinations(set(weld.parts), 2):
            found.setdefault(frozenset(ids), []).append(weld)
    return found


def off_joint(weld: ModelledWeld) -> ReviewItem:
    """Return the review item for a modelled weld that found no joint."""
    return ReviewItem(weld.parts, (OFF_JOINT if weld.sides else NO_JOINT).about(weld.id))


def _review_items(steel: Sequence[Part], outcomes: Mapping[tuple[int, int], _Outcome]) -> list[ReviewItem]:
    """List the contacts for review, and then each piece of the assembly that nothing holds to its main part."""
    pieces = _pieces(steel, outcomes)
    review = []
    for (i, j), outcome in outcomes.items():
        for note in outcome.for_review:
            # A brush between parts that are both held elsewhere is no matter for review.
            if note.kind is not Reason.NO_RUN or pieces[i] or pieces[j]:
                review.append(ReviewItem((steel[i].id, steel[j].id), note))
    apart: dict[int, list[str]] = {}
    for part, piece in zip(steel, pieces, strict=True):
        if piece:
            apart.setdefault(piece, []).append(part.id)
    review += [ReviewItem(tuple(ids), LOOSE if len(ids) == 1 else SPLIT) for ids in apart.values()]
    return review


def _pieces(steel: Sequence[Part], outcomes: Mapping[tuple[int, int], _Outcome]) -> list[int]:
    """Number the sets of parts that hold together. The main part's is 0."""
    held = [pair for pair, outcome in outcomes.items() if outcome.joint or NOT_CUT in outcome.for_review]
    held += sharing_a_key([part.bolts for part in steel])
    return connected(len(steel), held).tolist()


def _join(
    pair: tuple[Part, Part],
    others: list[Solid],
    settings: Settings,
    own: tuple[ModelledWeld, ...],
    *,
    follows_model: bool,
) -> _Outcome:
    """Decide whether two parts are welded, and along which lines.

    `own` are the model's welds between them. `follows_model` says that the model sizes some weld of their assembly.
    """
    gap = settings.gap_tolerance
    asked = is_asked_for(pair, settings.overrides)
    unsized = bool(own) and not any(one.sides for one in own)
    if not own and (unwelded := _bolted_or_clashing(pair, gap, asked=asked)):
        return unwelded
    if unsized and run_through(pair[0].solid, pair[1].solid, gap):
        return _Outcome(for_review=(NOT_CUT,), used=own)
    meant = bool(own) or asked
    meeting = _meeting(pair, others, gap, meant=meant)
    if meeting is None:
        return _Outcome(for_review=(NEAR_MISS,) if _nearly_butted(pair, others) else ())
    if not meeting.lines:
        return _Outcome(for_review=(NO_RUN,))
    joint = _joint(pair, meeting, settings, meant=meant)
    if unsized:
        joint = replace(joint, site=any(one.site for one in own))
    elif follows_model:
        every_line = meeting.with_flush_laps if _all_have_bodies(own) else meeting.lines
        if outcome := _follow_the_model(replace(joint, lines=every_line), own, asked=asked):
            return outcome
    return _Outcome(joint, _faults_of_fit(pair, meeting, others), own)


def _meeting(pair: tuple[Part, Part], others: list[Solid], gap: float, *, meant: bool) -> Meeting | None:
    """Find where two parts meet. Between parts that are meant to be welded, a wider gap is a root gap."""
    meeting = find_joint_lines(pair, others, gap)
    return find_joint_lines(pair, others, WIDEST_ROOT) if meeting is None and meant else meeting


def _all_have_bodies(welds: Sequence[ModelledWeld]) -> bool:
    """Tell whether there are welds, and each has a body that shows which edges it lies on."""
    return bool(welds) and all(weld.edges is not None for weld in welds)


def _bolted_or_clashing(pair: tuple[Part, Part], gap: float, *, asked: bool) -> _Outcome | None:
    """Return the outcome for parts that are bolted or run through each other, and None for any others."""
    first, second = pair
    if first.bolts & second.bolts and not asked:
        return _Outcome()
    if run_through(first.solid, second.solid, gap):
        return _Outcome(for_review=(NOT_CUT,))
    if not (first.assembly_id or asked) and holes_line_up(first, second, gap):
        return _Outcome(for_review=(HOLES,))
    return None


def _joint(pair: tuple[Part, Part], meeting: Meeting, settings: Settings, *, meant: bool) -> Joint:
    """Return the joint along every line that was found. `meant` says that the model or an override asks for it."""
    attached, support = pair[meeting.attached], pair[1 - meeting.attached]
    notes = [NO_GRADE.format(part.label, part.steel.name) for part in pair if part.steel.assumed]
    notes += [GUESSED.format(part.label, part.guess) for part in pair if part.guess]
    if not (pair[0].assembly_id or meant):
        notes.append(ASSUMED)
    if meeting.enclosed:
        notes.append(ENCLOSED)
    return Joint(
        parts=(attached.id, support.id),
        steels=(attached.steel, support.steel),
        lines=meeting.lines,
        override=override_for(attached, support, meeting.lines, settings.overrides),
        kind_override=kind_override_for(pair, settings.overrides),
        weld_overrides=weld_overrides_for(pair, settings.overrides),
        notes=tuple(notes),
    )


def _follow_the_model(joint: Joint, own: tuple[ModelledWeld, ...], *, asked: bool) -> _Outcome | None:
    """Keep the model's welds, in an assembly that has some. Return None where an override outranks the model."""
    override = joint.override if joint.override and not joint.override.rule else None
    if own and not (override and override.sets_weld):
        kept, used, for_review = as_modelled(replace(joint, override=override), own)
        if kept or not asked:
            return _Outcome(kept, for_review, used)
    return None if asked or override else _Outcome(for_review=(NOT_MODELLED,))


def _faults_of_fit(pair: tuple[Part, Part], meeting: Meeting, others: list[Solid]) -> tuple[Note, ...]:
    solids = pair[0].solid, pair[1].solid
    applies = {
        ENCLOSED: meeting.enclosed,
        LEFT_OPEN: meeting.left_open,
        OUT_OF_REACH: meeting.unreached,
        STANDS_OFF: meeting.stands_off,
        COVERED: any(covered_length(line, solids, others) > SHORTEST_CORNER for line in meeting.lines),
    }
    return tuple(note for note in applies if applies[note])


def _nearly_butted(pair: tuple[Part, Part], others: list[Solid]) -> bool:
    """Tell whether the parts are edge to edge, with nothing but air between."""
    meeting = find_joint_lines(pair, others, WIDEST_ROOT)
    for line in meeting.lines if meeting else ():
        run = line.runs[0]
        if line.form == "butt" and run.length > 2 * SHORTEST_RUN:
            middle, step = run.stations(np.array([OFF_CENTRE]))
            between = middle + run.gap / 2 * run.normals[step] - line.thinner / 2 * run.outward[step]
            if not any(low < 0 < high for other in others for low, high in other.spans(between, run.normals[step])[0]):
                return True
    return False
