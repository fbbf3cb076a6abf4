"""Choosing the fewest views in which every weld can be read, and every fitting and hole is seen square."""

from collections.abc import Callable, Sequence
from functools import partial

from weldbim.draft.annotation.arrow_points import FACE_ON
from weldbim.draft.annotation.callouts import Callout
from weldbim.draft.annotation.cuts import find_cuts
from weldbim.draft.annotation.dimension_parts import unplaced_across
from weldbim.draft.projection.view import PARALLEL, View
from weldbim.draft.views.attitude import is_fitting, spreads_sideways
from weldbim.draft.views.candidates import close_ups, cross_sections, joint_views, part_views
from weldbim.draft.views.requirements import BEHIND, ViewRequirement
from weldbim.draft.views.scoring import ChosenView, Need, gain_from, suitability
from weldbim.draft.views.survey import Survey
from weldbim.geometry.vectors import X, Z
from weldbim.model.joints import DesignedJoint

LEGIBLE = FACE_ON - 0.2  # the quality below which one symbol is worth a view of its own
WORTHWHILE = 0.1  # the rise in the quality of some need that justifies another view
SAME_WAY = 0.05  # the gain for looking as an earlier view does, which only decides between near equals
SQUARE_TO_ELEVATION = 0.1  # sine, 6°: a line of sight this near the elevation's plane shows what that does not


def choose_views(survey: Survey, whole: Sequence[View], scales: Sequence[float]) -> list[ChosenView]:
    """Choose the views of an assembly, and what each is to show. The elevation comes first."""
    selection = _Selection(survey, whole, scales)
    assembly, groups, requirements = survey.assembly, survey.callouts, dict(survey.requirements)
    of_main_part = requirements.pop(assembly.parts[0].mark, [])
    for requirement in of_main_part:
        selection.cover([requirement], partial(part_views, assembly, assembly.parts[0], scales))
    for joint, callouts in groups:
        selection.show_joint(joint, callouts, requirements)
    for of_one_mark in (*requirements.values(), of_main_part):
        for requirement in of_one_mark:
            selection.show_parts(requirement)
    if groups and len(selection.chosen) == 1:  # one view never tells a joint's whole shape
        selection.add_second_view(groups[0][1])
    for _, callouts in groups:
        selection.assign_symbols(callouts)
    selection.place_the_rest()
    return selection.views_in_use()


class _Selection:
    """The views that have been chosen so far for an assembly."""

    def __init__(self, survey: Survey, whole: Sequence[View], scales: Sequence[float]) -> None:
        assembly = survey.assembly
        self.survey, self.assembly, self.scales = survey, assembly, scales
        self.spare_whole = self._as_options(whole)
        self.chosen = [self.spare_whole.pop(0)]
        if spreads_sideways(assembly):
            plan = self.spare_whole.pop(0)
            plan.everything = True
            self.chosen.append(plan)
        elif find_cuts(assembly.parts[0], self.spare_whole[0].scene.view, X):  # only a plan shows a cut in a flange
            self.chosen.append(self.spare_whole.pop(0))
        self.always_drawn = list(self.chosen)

    def cover(self, needs: Sequence[Need], candidates: Callable[[], list[View]], for_welds: float = FACE_ON) -> None:
        """Add the best of the candidates, one at a time, until the needs are met or no view would help.

        A symbol's need is met at the quality `for_welds`. Candidates are slow to make, and are made only if wanted.
        """
        options: list[ChosenView] | None = None
        while True:
            so_far = {need: max(view.quality(need) for view in self.chosen) for need in needs}
            unmet = [need for need in needs if so_far[need] < (for_welds if isinstance(need, Callout) else BEHIND)]
            if not unmet:
                return
            if options is None:
                options = self._as_options(candidates()) + self.spare_whole
            if not (best := self._best_of(options, so_far, unmet)):
                return
            self.chosen.append(best)

    def _best_of(self, options: list[ChosenView], so_far: dict[Need, float], unmet: list[Need]) -> ChosenView | None:
        """Return the first of the options with the most gain, among those that better an unmet need.

        Finding what a view hides is slow. It is done only for those whose direction alone gives them a chance.
        """
        hopes = {view: gain_from(view, so_far, view.quality_at_best) + SAME_WAY for view in options}
        wanted = {need: so_far[need] + WORTHWHILE for need in unmet}
        gains: dict[ChosenView, float] = {}
        for view in sorted(options, key=hopes.__getitem__, reverse=True):
            if gains and hopes[view] < max(gains.values()):
                break
            if any(view.quality_at_best(need) > least and view.quality(need) > least for need, least in wanted.items()):
                gains[view] = gain_from(view, so_far, view.quality) + self._same_way(view, unmet)
        return max((view for view in options if view in gains), key=gains.__getitem__, default=None)

    def _same_way(self, option: ChosenView, needs: Sequence[Need]) -> float:
        """Return a little gain for a view that looks the same way as a local view of another part of the same mark.

        Seen from the other side, a part that is turned round would look just like the first.
        """
        wanted = {part for need in needs if isinstance(need, ViewRequirement) for part in need.parts}
        marks = {part.mark for part in wanted}
        others = {part for part in self.assembly.parts if part.mark in marks} - wanted
        toward = option.scene.view.toward
        scenes = (view.scene for view in self.chosen if not view.scene.view.title)
        parallel = (scene for scene in scenes if scene.view.toward @ toward > PARALLEL)
        return SAME_WAY * any(others.intersection(scene.projected) for scene in parallel)

    def show_joint(
        self, joint: DesignedJoint, callouts: list[Callout], requirements: dict[str, list[ViewRequirement]]
    ) -> None:
        """Add views that show a joint's welds and parts together, and then for any weld that is still not legible."""
        assembly, scales = self.assembly, self.scales
        needs: list[Need] = list(callouts)
        # A long part is left to the whole views: a local view of all its length would be tiny.
        for part in (part for part in map(assembly.part, joint.parts) if is_fitting(part, assembly)):
            needs += [one for one in requirements.get(part.mark, []) if part in one.parts and not one.position_only]
        self.cover(needs, partial(joint_views, assembly, joint, scales))
        for callout in callouts:
            own_joint, line = callout.places[0]
            self.cover([callout], partial(joint_views, assembly, own_joint, scales), LEGIBLE)
            self.cover([callout], partial(close_ups, assembly, own_joint, line, scales=scales), LEGIBLE)

    def show_parts(self, requirement: ViewRequirement) -> None:
        """Add a view for a requirement if none meets it, and give its parts to the best view to dimension."""
        candidates = cross_sections if requirement.position_only else part_views
        self.cover([requirement], partial(candidates, self.assembly, requirement.parts[0], self.scales))
        best = max(self.chosen, key=lambda view: (round(view.quality(requirement), 1), -view.scene.view.scale))
        if best.quality(requirement):
            best.parts += [part for part in requirement.parts if requirement.quality(best.scene, part)]
            best.stands_for.append(requirement.parts)

    def add_second_view(self, callouts: list[Callout]) -> None:
        """Add the view of the first joint, square to the elevation, that best shows these symbols; or else the plan."""
        views = joint_views(self.assembly, self.assembly.joints[0], self.scales)
        across = [view for view in views if abs(view.toward[1]) < SQUARE_TO_ELEVATION]
        options = self._as_options(across) or self.spare_whole[:1]
        best = max(options, key=lambda view: gain_from(view, dict.fromkeys(callouts, 0.0), view.quality))
        self.chosen.append(best)
        self.always_drawn.append(best)

    def assign_symbols(self, callouts: list[Callout]) -> None:
        """Give each of a joint's symbols to a view: together where they can be, in the larger and less crowded one."""
        for callout in callouts:
            max(self.chosen, key=partial(suitability, callout=callout, of_joint=callouts)).callouts.append(callout)

    def place_the_rest(self) -> None:
        """Add the plan if there is none, and the other views leave some part with no place across the member."""
        views = self.views_in_use()
        if any(view.scene.view.title and abs(view.scene.view.toward @ Z) > PARALLEL for view in views):
            return
        if unplaced_across(self.assembly, [view.scene for view in views if not view.scene.view.title]):
            plan = next(view for view in (*self.chosen, *self.spare_whole) if view.scene.view.toward @ Z > PARALLEL)
            self.always_drawn.append(plan)
            if plan not in self.chosen:
                self.chosen.append(plan)

    def views_in_use(self) -> list[ChosenView]:
        """Return the chosen views, without those that better ones have left with nothing to show."""
        return [view for view in self.chosen if view in self.always_drawn or view.callouts or view.parts]

    def _as_options(self, views: Sequence[View]) -> list[ChosenView]:
        return [self.survey.option(view) for view in views]
