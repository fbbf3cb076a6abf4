"""Which assemblies are the same piece of work."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from weldbim.geometry.congruent import like_solids
from weldbim.geometry.proximity import sharing_a_key
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import WORLD, Floats, Frame, norm
from weldbim.joints.assembly_axes import own_axes
from weldbim.model.jobs import Instance
from weldbim.model.modelled_welds import ModelledWeld
from weldbim.model.parts import Part
from weldbim.model.settings import ASSEMBLY_TOLERANCE

SAME_WALL = 0.3  # mm: whatever the tolerance, parts that differ more in thickness take other welds
SAME_VOLUME = 0.01  # share by which one part's volume may differ from its like, as their curves are faceted apart
MAIN_PARTS_TRIED = 4  # of several equally heavy parts, which bounds the work

# The 24 ways to turn a set of axes on to itself, with no mirroring.
TURNS = [
    turn
    for order in itertools.permutations(range(3))
    for signs in itertools.product((1.0, -1.0), repeat=3)
    if np.linalg.det(turn := np.eye(3)[list(order)] * np.array(signs)[:, None]) > 0
]


@dataclass(eq=False)
class Placed:
    """One assembly in the model: its parts, main part first, and its own axes."""

    mark: str
    parts: Sequence[Part]
    instances: list[Instance] = field(default_factory=list)
    modelled_welds: list[ModelledWeld] = field(default_factory=list)
    likes: Mapping[Solid, tuple[Solid, Frame]] = field(default_factory=dict)  # as `shape_points` takes them

    @cached_property
    def frame(self) -> Frame:
        """The assembly's own axes, from the centroid of its main part."""
        return Frame(self.parts[0].solid.centroid, own_axes([part.solid for part in self.parts]))

    @cached_property
    def centroids(self) -> Floats:
        """Each part's centroid, in those axes."""
        return self.frame.to_local(np.array([part.solid.centroid for part in self.parts]))

    @cached_property
    def reaches(self) -> Floats:
        """How far the parts' centroids are from the main part's, in rising order. No turn changes these."""
        centroids = np.array([part.solid.centroid for part in self.parts])
        return np.sort(norm(centroids - centroids[0]))

    @cached_property
    def features(self) -> list[Floats]:
        """The points that fix each part's shape, in those axes."""
        return [self.frame.to_local(shape_points(part, self.likes.get(part.solid))) for part in self.parts]


def group_alike(assemblies: Sequence[Placed], tolerance: float) -> list[Placed]:
    """Return the first assembly of each kind, with all of that kind as its instances. Mirror images are two kinds."""
    kinds: dict[tuple[object, ...], dict[int, list[int]]] = {}  # the first of each, by signature and then by spread
    solids = [part.solid for assembly in assemblies for part in assembly.parts]
    likes = {solid: (solids[first], moved) for solid, (first, moved) in zip(solids, like_solids(solids), strict=True)}
    for index, assembly in enumerate(assemblies):
        assembly.likes = likes
        parts = sorted(map(_part_signature, assembly.parts))
        welds = sorted(map(_weld_signature, assembly.modelled_welds))
        by_spread = kinds.setdefault((*parts, *welds), {})
        step = int(_spread(assembly) // max(tolerance, ASSEMBLY_TOLERANCE))
        for candidate in sorted(one for near in (step - 1, step, step + 1) for one in by_spread.get(near, ())):
            if instance := _as_instance(assemblies[candidate], assembly, tolerance):
                assemblies[candidate].instances.append(instance)
                break
        else:
            assembly.instances.append(Instance(assembly.mark, assembly.frame, tuple(assembly.parts)))
            by_spread.setdefault(step, []).append(index)
    return [assembly for assembly in assemblies if assembly.instances]


def _spread(assembly: Placed) -> float:
    """Return the radius of gyration of the parts' centroids. If none moves as far as a tolerance, nor does this."""
    return float(np.sqrt(np.var([part.solid.centroid for part in assembly.parts], axis=0).sum()))


def is_mirror_image(first: Placed, other: Placed, tolerance: float) -> bool:
    """Tell whether the other's parts are those of the first seen in a mirror, and no turn makes them the same."""
    if len(first.parts) != len(other.parts) or any(_match_parts(first, other, turn, tolerance) for turn in TURNS):
        return False
    return any(_match_parts(first, other, -turn, tolerance) for turn in TURNS)


def _part_signature(part: Part) -> tuple[object, ...]:
    """Return what identical parts share, apart from their shape."""
    return part.steel.name, part.steel.assumed, part.hardware, len(part.holes), *sorted(part.overrides)


def _weld_signature(weld: ModelledWeld) -> str:
    return repr((weld.sides, weld.site, weld.edges is None))


def _same_modelled_welds(
    first: Placed, other: Placed, frame: Frame, order: Sequence[Part], *, tolerance: float
) -> bool:
    """Tell whether each weld of the first has its like, between the same parts and in the same place, in the other.

    `frame` and `order` are the other's axes and parts, as they match the first's.
    """
    ids = {part.id: twin.id for part, twin in zip(first.parts, order, strict=True)}

    def alike(weld: ModelledWeld, twin: ModelledWeld) -> bool:
        if _weld_signature(weld) != _weld_signature(twin):
            return False
        if weld.edges is None or twin.edges is None:
            return True
        return _same_points(first.frame.to_local(weld.edges[:, 0]), frame.to_local(twin.edges[:, 0]), tolerance)

    twins: dict[frozenset[str | None], list[ModelledWeld]] = {}
    for twin in other.modelled_welds:
        twins.setdefault(frozenset(twin.parts), []).append(twin)
    return all(
        any(alike(weld, twin) for twin in twins.get(frozenset(map(ids.get, weld.parts)), ()))
        for weld in first.modelled_welds
    )


def shape_points(part: Part, like: tuple[Solid, Frame] | None = None) -> Floats:
    """Return points that fix a part's shape whatever its faceting: corners off any curve, and centres.

    `like` is a solid of the same shape that is measured in its place, and the frame that carries that one to it.
    """
    solid, moved = like or (part.solid, WORLD)
    surface = solid.surface
    on_curve = np.zeros(len(surface.vertices), dtype=bool)
    for circle in surface.circles:
        on_curve[surface.ends[circle.edges]] = True
    corner = np.bincount(surface.ends[:, 0], minlength=len(surface.vertices)) > 2
    own = np.vstack([surface.vertices[corner & ~on_curve], *(circle.centre for circle in surface.circles)])
    return np.vstack([moved.to_world(own), *(hole.middle for hole in part.holes), part.solid.centroid])


def _as_instance(first: Placed, other: Placed, tolerance: float) -> Instance | None:
    """Return the other assembly as an instance of the first, or None if no turn makes them the same."""
    if not _same_bulk(first.parts[0], other.parts[0], tolerance):
        return None
    # Where two parts are equally heavy, either may have been taken as the main one.
    heavy = [part for part in other.parts if part.solid.volume > (1 - SAME_VOLUME) * other.parts[0].solid.volume]
    for main in heavy[:MAIN_PARTS_TRIED]:
        placed = _led_by(other, main)
        if np.abs(first.reaches - placed.reaches).max() >= tolerance:
            continue
        for turn in TURNS:
            if order := _match_parts(first, placed, turn, tolerance):
                frame = Frame(placed.frame.origin, turn @ placed.frame.axes)
                parts = tuple(placed.parts[index] for index in order)
                if _same_modelled_welds(first, other, frame, parts, tolerance=tolerance):
                    return Instance(other.mark, frame, parts)
    return None


def _led_by(assembly: Placed, main: Part) -> Placed:
    """Return the assembly with this as its main part."""
    if main is assembly.parts[0]:
        return assembly
    return Placed(assembly.mark, [main, *(part for part in assembly.parts if part is not main)], likes=assembly.likes)


def _match_parts(first: Placed, other: Placed, turn: Floats, tolerance: float) -> list[int] | None:
    """Return, for each part of the first assembly, the same part in the same place in the other, once it is turned."""
    close = norm(first.centroids[:, None] - other.centroids @ turn.T) < tolerance
    if not close.any(axis=1).all():
        return None
    order: list[int] = []
    for index, part in enumerate(first.parts):
        for match in np.flatnonzero(close[index]).tolist():
            same = match not in order and _same_part(part, other.parts[match], tolerance)
            if same and _same_points(first.features[index], other.features[match] @ turn.T, tolerance):
                order.append(match)
                break
        else:
            return None
    return order if _bolted_pairs(first.parts) == _bolted_pairs([other.parts[index] for index in order]) else None


def _same_part(a: Part, b: Part, tolerance: float) -> bool:
    diameters = [sorted(round(hole.diameter) for hole in part.holes) for part in (a, b)]
    return _part_signature(a) == _part_signature(b) and diameters[0] == diameters[1] and _same_bulk(a, b, tolerance)


def _same_bulk(a: Part, b: Part, tolerance: float) -> bool:
    """Tell whether two parts hold the same steel. A wide tolerance lets their edges differ, but never their walls."""
    apart = abs(a.solid.volume / b.solid.volume - 1)
    if tolerance <= ASSEMBLY_TOLERANCE:
        return apart < SAME_VOLUME
    at_edges = 4 * tolerance / np.sqrt(a.solid.area / 2)  # the share that a square plate gains on its four edges
    return apart < SAME_VOLUME + at_edges and abs(a.solid.thickness - b.solid.thickness) < SAME_WALL


def _same_points(a: Floats, b: Floats, tolerance: float) -> bool:
    """Tell whether every point of each set has one of the other at the same place, and the sets are of one size."""
    # Points are measured from the middle, so a beam that is too long shows only half of that at each end.
    if np.abs(np.ptp(a, axis=0) - np.ptp(b, axis=0)).max() >= max(tolerance, 2 * ASSEMBLY_TOLERANCE):
        return False
    squares = (a**2).sum(axis=1)[:, None] + (b**2).sum(axis=1) - 2 * a @ b.T
    return bool(max(squares.min(axis=0).max(), squares.min(axis=1).max()) < tolerance**2)


def _bolted_pairs(parts: Sequence[Part]) -> set[tuple[int, int]]:
    return sharing_a_key(part.bolts for part in parts)
