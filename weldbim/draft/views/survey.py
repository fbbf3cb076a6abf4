"""What an assembly's views have to show, and what is known so far of the views that might show it."""

from dataclasses import replace

from weldbim.draft.annotation.callouts import callouts_by_joint
from weldbim.draft.projection.view import View
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.views.requirements import find_requirements
from weldbim.draft.views.scoring import ChosenView
from weldbim.model.jobs import Assembly


class Survey:
    """An assembly's symbols and requirements. A view is projected and scored once, however often it is considered."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        self.callouts = callouts_by_joint(assembly)
        self.requirements = find_requirements(assembly)
        self._considered: dict[tuple[object, ...], ChosenView] = {}

    def option(self, view: View) -> ChosenView:
        """Return a view that has nothing to show yet. It shares its scene and its scores with any equal view."""
        key = (view.title, view.scale, view.breaks, view.axes.tobytes(), view.limits.tobytes())
        if key not in self._considered:
            self._considered[key] = ChosenView(Scene(self.assembly.parts, view))
        return replace(self._considered[key], callouts=[], parts=[], stands_for=[])
