"""Turning the chosen views into finished figures: drawn, lettered in order along the member, and titled."""

import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from weldbim.draft.annotation.callouts import Callout
from weldbim.draft.annotation.dimension_plan import ViewDimensions, plan_dimensions
from weldbim.draft.annotation.section_marks import shows_edge_on
from weldbim.draft.paper.shapes import Shape
from weldbim.draft.projection.view import NEARLY_PARALLEL, PARALLEL, View, looking_from
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.views.annotate import draw_annotated
from weldbim.draft.views.breaks import Breaks, Features
from weldbim.draft.views.candidates import close_ups
from weldbim.draft.views.captions import captions
from weldbim.draft.views.figure import Figure, with_title
from weldbim.draft.views.purpose import find_purpose
from weldbim.draft.views.rough import draw_roughly
from weldbim.draft.views.scoring import ChosenView
from weldbim.draft.views.select import choose_views
from weldbim.draft.views.survey import Survey
from weldbim.draft.views.whole_views import is_third_angle, readable_scale, whole_views
from weldbim.errors import WeldbimError
from weldbim.geometry.vectors import Floats, floats
from weldbim.model.jobs import Assembly

_LETTERS = [letter for letter in string.ascii_uppercase if letter not in "IOW"]

Planner = Callable[[Assembly, Sequence[ViewDimensions]], None]
Annotated = tuple[list[Shape], list[Callout]]  # a view's shapes, and the symbols that there was no room for


@dataclass(eq=False)
class DrawnViews:
    """An assembly's views. Those of its whole length can be drawn again at another scale, keeping the others."""

    survey: Survey
    features: Features
    scales: Sequence[float]
    notation: Notation
    whole: list[ChosenView]
    local: list[ChosenView]
    drawn: dict[ChosenView, list[Shape]] = field(default_factory=dict)
    plan: Planner = plan_dimensions
    _by_contents: dict[tuple[object, ...], Annotated] = field(default_factory=dict)  # shared by every scale

    @classmethod
    def of(
        cls, assembly: Assembly, whole: Sequence[View], scales: Sequence[float], notation: Notation, plan: Planner
    ) -> "DrawnViews":
        """Choose an assembly's views, given the whole views that it may have and the planner of their dimensions."""
        views = cls(Survey(assembly), Features.of(assembly), scales, notation, whole=[], local=[], plan=plan)
        views._choose_from(whole)
        return views

    @classmethod
    def choose(
        cls, assembly: Assembly, scales: Sequence[float], widths: Sequence[float], notation: Notation
    ) -> "DrawnViews":
        """Choose an assembly's views, given the room on each size of sheet that it may take."""
        features = Features.of(assembly)
        scale, width = readable_scale(assembly, features, scales, widths)
        views = cls(Survey(assembly), features, scales, notation, whole=[], local=[])
        views._choose_at(scale, features.breaks_to_fit(scale, width))
        views.features = features.with_places(map(_place_along_member, filter(_cuts_across, views.local)))
        return views.at_scale(scale, views.features.breaks_to_fit(scale, width))

    @property
    def assembly(self) -> Assembly:
        """The assembly that the views show."""
        return self.survey.assembly

    @property
    def scale(self) -> float:
        """The scale of the whole views."""
        return self.whole[0].scene.view.scale

    @property
    def breaks(self) -> Breaks:
        """The stretches that the whole views leave out."""
        return self.whole[0].scene.view.breaks

    def steel_size(self, scale: float, breaks: Breaks) -> Floats:
        """Return the paper that the steel alone would take in the whole views that stand one under another."""
        corners = np.vstack([part.solid.bounds for part in self.assembly.parts])
        heights = [np.ptp(corners @ one.scene.view.axes[1]) for one in self.whole if not _is_from_behind(one)]
        return floats((self.features.paper_length(breaks, scale), sum(heights) / scale))

    def at_scale(self, scale: float, breaks: Breaks) -> "DrawnViews":
        """Return the views with those of the whole length at another scale, or with other breaks."""
        if (scale, breaks) == (self.scale, self.breaks):
            return self
        again = replace(self, local=list(self.local), drawn=dict(self.drawn))
        if scale < self.scale and any(_is_from_front(one) and one.scene.view.scale >= scale for one in self.local):
            again._choose_at(scale, breaks)  # a detail would now be no larger than the elevation
            if not any(again.whole[0].scene.view.breaks_out(_place_along_member(one)) for one in again.local):
                return again
            again.local = list(self.local)
        by_title = {view.title: view for view in whole_views(scale, breaks)}
        again.whole = [one.seen_in(by_title[one.scene.view.title]) for one in self.whole]
        return again

    def figures(self) -> list[Figure]:
        """Draw the views. Those in projection come first, from the top of the sheet down; then the rest by letter."""
        self._draw(with_whole=True)
        return self._figures_of(self.drawn)

    def rough_figures(self) -> list[Figure]:
        """Return the figures with only the local views drawn, and a stand-in of about its size for each whole view."""
        self._draw(with_whole=False)
        rough = {one: draw_roughly(one, self.notation, is_elevation=one is self.whole[0]) for one in self.whole}
        return self._figures_of(self.drawn | rough)

    def _draw(self, *, with_whole: bool) -> None:
        """Draw the local views first: a symbol that finds no room gets a view of its own, which a whole view marks."""
        whole, local, drawn = self.whole, self.local, self.drawn
        planned = [view for view in (*whole, *local) if not view.last_resort]
        for view in planned:
            view.dimensions = ViewDimensions(view.scene, view.parts)
        self.plan(self.assembly, [view.dimensions for view in planned if view.dimensions])
        local[:] = filter(find_purpose, local)
        last = whole if with_whole else []
        while chosen := next((view for view in (*local, *last) if view not in drawn), None):
            drawn[chosen], left_over = self._annotated(chosen)
            for callout in left_over:
                local.append(_move_to_close_up(callout, chosen, self.assembly, self.scales))
                drawn.pop(_marking_view(local[-1], whole), None)  # it is drawn again, with the new view's mark
            if left_over and chosen in local:
                self._draw_again_without_symbols(chosen)

    def _annotated(self, chosen: ChosenView) -> Annotated:
        """Draw a view. A local one that is chosen again at another scale, to show the same things, is drawn once."""
        if chosen in self.whole:
            marked, is_elevation = _views_marked_on(chosen, self.local, self.whole), chosen is self.whole[0]
            return draw_annotated(self.assembly, chosen, self.notation, marked=marked, is_elevation=is_elevation)
        contents = _contents(chosen)
        if contents not in self._by_contents:
            found = draw_annotated(self.assembly, chosen, self.notation, marked=[], is_elevation=False)
            self._by_contents[contents] = found
        return self._by_contents[contents]

    def _figures_of(self, drawn: dict[ChosenView, list[Shape]]) -> list[Figure]:
        whole, local = self.whole, self.local
        titles = _titles(whole, local)
        downwards = -1 if is_third_angle(self.notation) else 1
        in_order = sorted(whole, key=lambda one: (_is_from_behind(one), downwards * one.scene.view.toward[2]))
        return [self._figure(view, drawn[view], titles[view]) for view in (*in_order, *local)]

    def _draw_again_without_symbols(self, chosen: ChosenView) -> None:
        """Have a local view drawn afresh if it has lost all its symbols, or leave it out if they were its purpose."""
        if chosen.callouts:
            return
        del self.drawn[chosen]
        if not find_purpose(chosen):
            self.local.remove(chosen)
            for view in self.whole:  # the later views change their letters
                self.drawn.pop(view, None)

    def _figure(self, chosen: ChosenView, shapes: list[Shape], title: str) -> Figure:
        view = chosen.scene.view
        return Figure(
            with_title(shapes, title, view.scale, captions(self.assembly, chosen, self.notation)),
            whole=chosen in self.whole and not _is_from_behind(chosen),
            in_line=view.scale == self.scale and view.axes[1, 2] > PARALLEL,
        )

    def _choose_at(self, scale: float, breaks: Breaks) -> None:
        self._choose_from(whole_views(scale, breaks))

    def _choose_from(self, whole: Sequence[View]) -> None:
        chosen = choose_views(self.survey, whole, self.scales)
        self.whole = [one for one in chosen if one.scene.view.title]
        self.local = sorted((one for one in chosen if not one.scene.view.title), key=_place_along_member)


def _contents(local: ChosenView) -> tuple[object, ...]:
    """Return all that the drawing of a local view depends on, in a form that can be compared."""
    rows = local.dimensions.rows if local.dimensions else []
    return local.scene, tuple(local.callouts), tuple(local.parts), tuple(row.key for row in rows)


def _is_from_front(chosen: ChosenView) -> bool:
    return bool(chosen.scene.view.toward[1] < -NEARLY_PARALLEL)


def _is_from_behind(chosen: ChosenView) -> bool:
    return bool(chosen.scene.view.toward[1] > NEARLY_PARALLEL)


def _cuts_across(chosen: ChosenView) -> bool:
    """Tell whether a local view is a section across the member, whose marks must not fall in a break."""
    return bool(abs(chosen.scene.view.toward[0]) > NEARLY_PARALLEL)


def _move_to_close_up(callout: Callout, crowded: ChosenView, assembly: Assembly, scales: Sequence[float]) -> ChosenView:
    """Take a symbol out of a view that has no room for it, and return a new view for it alone."""
    if crowded.last_resort:
        raise WeldbimError(f"There is no room for the symbol of {callout.welds[0].mark}. Please report this.")
    crowded.callouts.remove(callout)
    views = close_ups(assembly, *callout.places[0], scales)
    options = [ChosenView(Scene(assembly.parts, view), [callout], last_resort=True) for view in views]
    return max(options, key=lambda option: option.quality(callout))


def _place_along_member(chosen: ChosenView) -> float:
    view = chosen.scene.view
    return float((np.append(view.limits[:, :2].mean(axis=0), view.near) @ view.axes)[0])


def _letter(index: int) -> str:
    repeats, place = divmod(index, len(_LETTERS))
    return _LETTERS[place] + (str(repeats) if repeats else "")


def _section_parent(local: ChosenView, whole: list[ChosenView]) -> ChosenView | None:
    """Return the whole view that shows a local view's cutting plane as a line. A detail from the front has none."""
    if _is_from_front(local):
        return None
    return next((other for other in whole if shows_edge_on(other.scene.view, local.scene.view)), None)


def _marking_view(local: ChosenView, whole: list[ChosenView]) -> ChosenView:
    """Return the whole view that shows the place of a local one."""
    return _section_parent(local, whole) or whole[0]


def _views_marked_on(chosen: ChosenView, local: list[ChosenView], whole: list[ChosenView]) -> list[tuple[str, Scene]]:
    """Return the letter and the scene of each local view whose place is shown in this one."""
    return [(_letter(index), view.scene) for index, view in enumerate(local) if _marking_view(view, whole) is chosen]


def _titles(whole: list[ChosenView], local: list[ChosenView]) -> dict[ChosenView, str]:
    titles = {view: view.scene.view.title for view in whole}
    for index, view in enumerate(local):
        titles[view] = _local_title(_letter(index), view.scene, is_section=_section_parent(view, whole) is not None)
    return titles


def _local_title(letter: str, scene: Scene, is_section: bool) -> str:
    view = scene.view
    turned = ", TURNED" if view.axes[0] @ looking_from(view.toward)[0] < PARALLEL else ""
    if is_section:
        return f"{'SECTION' if scene.cuts else 'VIEW'} {letter}-{letter}{turned}"
    if view.toward[1] < -NEARLY_PARALLEL:
        return f"DETAIL {letter}{', IN SECTION' if scene.cuts else ''}{turned}"
    side = "FROM BEHIND" if view.toward[1] > NEARLY_PARALLEL else "ON THE SKEW"
    return f"DETAIL {letter}, {side}{turned}"
