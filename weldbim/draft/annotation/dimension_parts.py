"""The rows that place the attached parts, each once, and that give the sizes of the plates."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from weldbim.draft.annotation.braces import toes_along
from weldbim.draft.annotation.dimension_points import SAME_PLACE, extremes, part_ends, row_of, true_ends
from weldbim.draft.annotation.footing import corners_at_welds, foot_of, root_behind_tip
from weldbim.draft.annotation.row import Row
from weldbim.draft.annotation.setting_out import SettingOut
from weldbim.draft.projection.linework import holes_in
from weldbim.draft.projection.view import PARALLEL
from weldbim.draft.projection.visibility import Scene
from weldbim.geometry.vectors import Floats, Y
from weldbim.model.jobs import Assembly
from weldbim.model.parts import Part

SQUARE = 0.014  # sine, 0.8°: a direction this near to square with a member's length measures its section truly
THICKEST_WALL = 45.0  # mm: edges closer than this are the faces of one wall, and one of them is datum enough
AT_EDGE = 2.1  # mm: a point this near a corner of a member, along an axis, is on its edge

Points = list[Floats]


class PartRows:
    """A maker of rows for an assembly's views in turn, which remembers what the earlier ones have given."""

    def __init__(self, assembly: Assembly, with_own_views: Collection[Part] = ()) -> None:
        self.assembly = assembly
        self._with_own_views = set(with_own_views)  # no figure in another local view serves these
        self.setting_out = SettingOut(assembly)
        self._with_toes: list[Floats] = []  # the directions along which the braces' toes have their figures
        self._sized: set[tuple[str, int]] = set()  # each mark, with a size that it has been given in mm

    def length_rows(self, scene: Scene) -> list[Row]:
        """Return the elevation's rows along the member: the parts' places, the main part's length, and the overall."""
        overall = extremes(np.vstack(list(scene.projected.values())), 0)
        ends = [*part_ends(scene, self.setting_out.main, 0), *overall]
        rows = [row_of(scene.view, "chain", 0, points) for points in (ends, overall)]
        return [*self.running_row(scene, 0, given=[point[0] for point in ends]), *filter(None, rows)]

    def running_row(self, scene: Scene, axis: int, given: Sequence[float] = ()) -> list[Row]:
        """Return a whole view's row from the main part's first edge to the mark for each part that needs it.

        A brace has one at each toe, even if its length would fix it. The places in `given` are in another row.
        """
        direction, places = scene.view.axes[axis], []
        for part in self.setting_out.attached:
            if self.setting_out.needs(part, direction):
                self.setting_out.give(part, direction)
                root = root_behind_tip(self.assembly, part, self.setting_out.fitted_before(part), direction)
                place = extremes(scene.view.project(root), axis)[0] if len(root) else part_ends(scene, part, axis)[0]
                places.append(place)
        if not any(abs(direction @ other) > PARALLEL for other in self._with_toes):
            self._with_toes.append(direction)
            toes = toes_along(self.assembly, direction, PARALLEL)
            places += [extremes(scene.view.project(toe.corners), axis)[0] for toe in toes]
        places = [place for place in places if all(abs(place[axis] - other) > SAME_PLACE for other in given)]
        return _from_datum(scene, axis, part_ends(scene, self.setting_out.main, axis)[0], places)

    def on_skew_members(self) -> list[Part]:
        """Return the parts that are set on a skew member, and so are best measured from that."""
        hosts = {part: self.setting_out.host(part) for part in self.setting_out.attached}
        members = {part: host for part, host in hosts.items() if host.solid.plate_normal is None}
        skew = {host for host in members.values() if np.abs(host.solid.lengthwise).max() < PARALLEL}
        return [part for part, host in members.items() if host in skew - {self.setting_out.main}]

    def placing_rows(self, scene: Scene, parts: Sequence[Part]) -> list[Row]:
        """Return a local view's rows from the edges of what the parts are set on, for those that still need one.

        A plate that is seen edge on is placed by one face, since its thickness is in the parts list.
        """
        rows: list[Row | None] = []
        for axis, direction in enumerate(scene.view.axes[:2]):
            for datums, edges in self._to_place(scene, parts, axis):
                faces = [ends[0] for part, ends in edges.items() if _plate_faces(part, direction)]
                broad = [end for part, ends in edges.items() if not _plate_faces(part, direction) for end in ends]
                rows += _from_datum(scene, axis, datums[0], faces)
                if broad:
                    is_wall = datums[-1][axis] - datums[0][axis] < THICKEST_WALL
                    rows.append(row_of(scene.view, "chain", axis, [*broad, *(datums[:1] if is_wall else datums)]))
        return [row for row in rows if row]

    def size_rows(self, scene: Scene, parts: Sequence[Part]) -> list[Row]:
        """Return the width and the height of each plate that is seen face on, and of each part whose holes show."""
        drilled, rows = {part for part, _ in holes_in(scene)}, []
        for part in {part.mark: part for part in parts if part in scene.projected}.values():
            if not (part in drilled or _plate_faces(part, scene.view.toward)) or not _lies_square(part, scene):
                continue
            own = [row for axis in (0, 1) if (row := row_of(scene.view, "chain", axis, true_ends(scene, part, axis)))]
            sizes = {row: (part.mark, round(np.ptp(row.true))) for row in own}
            rows += [row for row in own if sizes[row] not in self._sized]
            self._sized.update(sizes.values())
        return rows

    def _to_place(self, scene: Scene, parts: Sequence[Part], axis: int) -> list[tuple[Points, dict[Part, Points]]]:
        """Return the edges of each part that others are measured from, with the edges of those others.

        They are the parts that still need a figure along the axis, and that this view can give one.
        """
        direction = scene.view.axes[axis]
        found: dict[tuple[int, ...], tuple[Points, dict[Part, Points]]] = {}
        for part in parts:
            if part not in scene.projected or not self.setting_out.needs(part, direction):
                continue
            bases = (self.setting_out.host(part), self.setting_out.main)
            datums = next(filter(None, (self._datums(scene, base, part, axis) for base in bases)), [])
            if datums and (edges := self._leaning_foot(scene, part, axis) or true_ends(scene, part, axis)):
                found.setdefault(tuple(round(at[axis]) for at in datums), (datums, {}))[1][part] = edges
                self.setting_out.give(part, direction, apart=self._with_own_views.difference(scene.projected))
        return list(found.values())

    def _leaning_foot(self, scene: Scene, part: Part, axis: int) -> list[Floats]:
        """Return the one place by which a plate is set, if it is seen edge on and leans."""
        normal = part.solid.plate_normal
        if (
            normal is None
            or abs(normal @ scene.view.toward) > SQUARE
            or np.abs(scene.view.axes @ normal).max() > PARALLEL
        ):
            return []
        foot = scene.view.project(foot_of(self.assembly, part, self.setting_out.fitted_before(part)))
        return extremes(foot, axis)[:1] if len(foot) else []

    def _datums(self, scene: Scene, base: Part, part: Part, axis: int) -> list[Floats]:
        """Return the edges of `base` along an axis. If it is skew to that, return where it lands on `part`."""
        view = scene.view
        if base not in scene.projected:
            return []
        along = abs(base.solid.lengthwise @ view.axes[axis])
        is_skew = SQUARE <= along <= PARALLEL
        points = self._landing(scene, base, part, axis) if is_skew else part_ends(scene, base, axis)
        # A fitter measures from an edge of the steel, and not from where a view happens to stop.
        corners, (low, high) = scene.projected[base][:, axis], view.limits[:, axis]
        return [at for at in points if low <= at[axis] <= high and np.abs(corners - at[axis]).min() < AT_EDGE]

    def _landing(self, scene: Scene, base: Part, part: Part, axis: int) -> list[Floats]:
        """Return the outer edges of `base` where it lands on `part`. If only one of them can be seen, return that."""
        foot = foot_of(self.assembly, base, [part])
        landing = scene.view.project(foot if len(foot) else corners_at_welds(self.assembly, base, part))
        if not len(landing):
            return []
        ends = extremes(landing, axis)
        seen = landing[scene.sees(landing @ scene.view.axes), axis]
        return [end for end in ends if (np.abs(seen - end[axis]) < SAME_PLACE).any()] or ends


def unplaced_across(assembly: Assembly, local: Sequence[Scene]) -> list[Part]:
    """Return the parts that the elevation and these local views would leave with no place across the member."""
    planner = PartRows(assembly)
    setting_out = planner.setting_out
    for scene in local:
        planner.placing_rows(scene, [part for part in setting_out.attached if setting_out.needs(part, Y)])
    return [part for part in setting_out.attached if setting_out.needs(part, Y)]


def _from_datum(scene: Scene, axis: int, datum: Floats, places: Points) -> list[Row]:
    """Return a running row from a datum to some places. To one place alone, it is a plain dimension."""
    row = row_of(scene.view, "running", axis, [datum, *places])
    if row is None:
        return []
    if len(row.true) == 2:
        return [replace(row, kind="chain")]
    return [replace(row, datum=int(np.argmin(np.abs(row.true - datum[axis]))))]


def _lies_square(part: Part, scene: Scene) -> bool:
    """Tell whether a part has an edge that is level or upright in a view, or is round, so that it has a true size."""
    surface = part.solid.surface
    square = np.abs(surface.directions @ scene.view.axes[:2].T).max(axis=1) > PARALLEL
    return bool(square.any()) or any(circle.whole and not circle.ring.inner for circle in surface.circles)


def _plate_faces(part: Part, direction: Floats) -> bool:
    """Tell whether a part is a plate whose faces look along a direction."""
    return part.solid.plate_normal is not None and bool(abs(part.solid.plate_normal @ direction) > PARALLEL)
