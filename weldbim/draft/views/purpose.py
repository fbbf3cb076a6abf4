"""Making sure that every lettered view tells the shop something."""

from weldbim.draft.annotation.dimension_points import part_ends, row_of, true_ends
from weldbim.draft.annotation.row import Row
from weldbim.draft.projection.view import PARALLEL
from weldbim.draft.views.scoring import ChosenView


def find_purpose(chosen: ChosenView) -> bool:
    """Tell whether a local view has a symbol, a figure or a plate's shape to show, once its dimensions are planned.

    If all that it shows is the side of the member that a part is flush with, it is given the figures that say so.
    """
    plan = chosen.dimensions
    if chosen.callouts or plan is None or plan.rows or plan.skew_groups:
        return True
    plan.rows = _rows_across_member(chosen)
    normals = (part.solid.plate_normal for part in chosen.parts)
    toward = chosen.scene.view.toward
    return bool(plan.rows) or any(normal is not None and abs(normal @ toward) > PARALLEL for normal in normals)


def _rows_across_member(chosen: ChosenView) -> list[Row]:
    """Return a chain through the sides of the member and of the view's parts, unless they are all equally wide."""
    scene = chosen.scene
    main = scene.all_parts[0]
    axis = next((axis for axis in (0, 1) if abs(scene.view.axes[axis, 1]) > PARALLEL), None)
    if axis is None or main not in scene.projected:
        return []
    sides = [end for part in chosen.parts if part in scene.projected for end in true_ends(scene, part, axis)]
    row = row_of(scene.view, "chain", axis, [*part_ends(scene, main, axis), *sides])
    return [row] if row and len(row.true) > 2 else []
