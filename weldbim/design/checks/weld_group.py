"""A joint's welds as one group under its loads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from weldbim.design.checks.effective_widths import bolted_length_factor, round_branch_share, seam_factor, stiff_lengths
from weldbim.design.checks.welded_walls import welded_share
from weldbim.design.codes import Code
from weldbim.design.codes.interface import BaseMetalForces, LoadGeometry, Metal, Stress, WeldInJoint
from weldbim.design.mechanics.effective_lengths import Points, Strip, points_on, strips, throat_properties
from weldbim.design.mechanics.elastic import GroupProperties, Response, combined, respond
from weldbim.design.mechanics.stiffeners import ThroughForces, pass_through
from weldbim.design.mechanics.walls import WallSharing, WallWeld, share_by_walls
from weldbim.geometry.vectors import Bools, Floats, Ints, cross, dot, norm, square_to, unit
from weldbim.model.connections import Face
from weldbim.model.force_table import EndForce
from weldbim.model.joints import LoadedJoint
from weldbim.model.loads import LoadCases
from weldbim.model.welds import Weld

CONCENTRIC = 0.002  # of the group's size: a force that passes this near the centroid passes through it
AXIAL = 0.9999  # the cosine between a force and a member, from which it is a pure axial force
ALONG_FORCE = 0.5  # a weld within 60° of the force is loaded from its end
PEAK_DIVISIONS = 120  # on each strip, to find the greatest force
MOSTLY_WELDED = 0.8  # of a wall's length
BY_WALLS = (
    "Each weld takes what its wall carries: shear goes to the welds along it, and axial force and bending go as the "
    "section's own stresses do."
)
THROUGH = (
    "The force comes in by the weld at the loaded flange, and leaves along the web. The welds at the two flanges take "
    "its moment as a couple."
)
PART_NAMES = ("the attached part", "the support")


@dataclass(frozen=True, eq=False)
class LoadedGroup:
    """A set of welds on a joint, and the load cases that they carry."""

    joint: LoadedJoint
    welds: Sequence[Weld]
    loads: LoadCases
    code: Code

    @cached_property
    def strips(self) -> dict[Weld, list[Strip]]:
        return {weld: strips(weld) for weld in self.welds}

    @cached_property
    def points_on(self) -> Callable[[Weld, int], Points]:
        """Gives points along a weld, with so many divisions of each strip. Each set is worked out once."""
        own = self.strips
        return cache(lambda weld, divisions: points_on(own[weld], divisions))

    def under(self, loads: LoadCases) -> "LoadedGroup":
        """Return the same welds under other loads, without measuring them again."""
        other = replace(self, joint=replace(self.joint, loads=loads), loads=loads)
        vars(other).update(strips=self.strips, points_on=self.points_on, group=self.group, _outline=self._outline)
        return other

    @property
    def lone_groove(self) -> bool:
        """Whether the group is one straight full penetration weld."""
        return len(self.welds) == 1 and self.welds[0].full_penetration and len(self.strips[self.welds[0]]) == 1

    @cached_property
    def group(self) -> GroupProperties:
        """The throat area. A lone groove has the stiffness of its own thickness; in a group that is left out."""
        return combined(
            [throat_properties(weld, self.strips[weld], with_thickness=self.lone_groove) for weld in self.welds]
        )

    @cached_property
    def actions(self) -> Floats:
        return self.loads.about(self.group.centroid)

    @cached_property
    def response(self) -> Response:
        return respond(self.group, self.actions)

    @cached_property
    def _outline(self) -> tuple[Floats, Floats, Floats]:
        """Points all over the welds, with the direction and the throat area that each stands for."""
        each = [(weld, strip, strip.points(1)) for weld in self.welds for strip in self.strips[weld]]
        areas = [
            np.full(len(points.at), strip.length * weld.effective_throat / len(points.at))
            for weld, strip, points in each
        ]
        return (
            np.vstack([points.at for *_, points in each]),
            np.vstack([points.along for *_, points in each]),
            np.concatenate(areas),
        )

    @cached_property
    def extent(self) -> float:
        """The diagonal of the box round the welds."""
        return float(norm(np.ptp(self._outline[0], axis=0)))

    @cached_property
    def sharing(self) -> WallSharing | None:
        """How the attached section's walls share the loads. With none, the welds are one rigid group."""
        own = self.joint.connection.walls
        if own is None:
            return None
        stiff = stiff_lengths(self.joint, self.welds, self.code)
        if stiff is None and own.section.shape in ("plate", "bar"):
            return None
        if stiff and not any(stiff(points_on(pieces, PEAK_DIVISIONS)).any() for pieces in self.strips.values()):
            stiff = None  # no weld lies where the support is stiff, so its own checks have to carry the joint
        part = self.joint.parts[own.position]
        return share_by_walls(
            [WallWeld(weld.line, weld.side, self.strips[weld]) for weld in self.welds],
            {index: line.thickness[line.parts.index(part)] for index, line in enumerate(self.joint.lines)},
            own.section.frame.axes[0],
            stiff=stiff,
            actions=self.actions,
            about=self.group.centroid,
        )

    @cached_property
    def wholly_welded(self) -> bool:
        """Whether these welds take in every wall of the attached section, without a break."""
        own, lines = self.joint.connection.walls, range(len(self.joint.lines))
        if own is None or not own.wholly_welded or any(weld.intermittent_layout for weld in self.welds):
            return False
        return all(welded_share(self.joint, self.welds, line) >= MOSTLY_WELDED for line in lines)

    @property
    def uncarried(self) -> Floats:
        """For each case, the moment about a single line's own axis, which that line cannot take."""
        return (self.sharing or self.response).uncarried

    def middle_of(self, weld: Weld) -> Points:
        """Return the middle of a weld's longest strip."""
        return max(self.strips[weld], key=lambda strip: strip.length).at(np.array([0.5]))

    def throat_stress(self, weld: Weld, points: Points, cases: Ints) -> tuple[Floats, Floats]:
        """Return the stress vectors on a weld's throat, by case and point; and the pull that the axial force gives."""
        if self.sharing is None:
            vectors, axial = self._stress_in_group(weld, points, cases)
            return vectors, dot(axial, points.normal)
        axial, bending = self.sharing.direct_stress(points, cases)
        if weld.full_penetration:
            bending = bending * self._elastic_over_plastic
        scale = self.sharing.area(weld.line, points)[:, None] / weld.effective_throat
        along = self.sharing.axis * scale / (1.0 if weld.full_penetration else round_branch_share(self.joint))
        # Worked with a long row for each case, which is several times quicker than with rows of three.
        vectors = self.sharing.shear_stress(points, cases).reshape(len(axial), -1) * np.repeat(scale, 3)
        vectors += np.repeat(axial + bending, 3, axis=1) * along.ravel()
        return vectors.reshape(len(axial), -1, 3), axial * dot(along, points.normal)

    @cached_property
    def _crowding(self) -> float:
        """How many times a rigid group's stress is raised, where only some of its length takes the force."""
        return bolted_length_factor(self.joint) * seam_factor(self.joint, self.welds)

    def _stress_in_group(self, weld: Weld, points: Points, cases: Ints) -> tuple[Floats, Floats]:
        """Return those stresses in a rigid group, or in a stiffener for the cases that pass through it."""
        crowding = self._crowding
        rigid = crowding * self.response.stress(points.at, cases), crowding * self.response.direct[cases, None]
        if self._through is None:
            return rigid
        passing = self.passes_through[cases, None, None]
        stress = self._through.force(points, cases) / weld.effective_throat
        return np.where(passing, stress, rigid[0]), np.where(passing, stress, rigid[1])

    @cached_property
    def passes_through(self) -> Bools:
        """For each case, whether it is a member's force that passes through a stiffener."""
        if not self.joint.through:
            return np.zeros(len(self.loads.forces), bool)
        from_members = [bool(traces) and isinstance(traces[0].row, EndForce) for traces in self.loads.traces]
        return np.array(from_members or [False] * len(self.actions))

    @cached_property
    def _through(self) -> ThroughForces | None:
        if not self.passes_through.any():
            return None
        actions = np.hstack([self.loads.forces, self.loads.moments]) * self.passes_through[:, None]
        return pass_through(
            [strip for pieces in self.strips.values() for strip in pieces], actions, np.nan_to_num(self.loads.points)
        )

    @property
    def method(self) -> str | None:
        """What the report says of the sharing of forces, where it is not the code's own method."""
        return BY_WALLS if self.sharing else THROUGH if self._through else None

    @cached_property
    def _elastic_over_plastic(self) -> float:
        """A weld right through its wall yields with the wall, so its bending stress is that on the plastic modulus."""
        own = self.joint.connection.walls
        if own is None or not self.wholly_welded or (self.sharing and self.sharing.stiff):
            return 1.0
        metal = Metal(self.joint.steels[own.position], own.thickness)
        if not self.code.connections(self.joint.spec).section_stresses(metal).plastic:
            return 1.0
        return float(np.max(np.divide(own.section.elastic_modulus, own.section.plastic_modulus)))

    def stress(self, weld: Weld, points: Points, cases: Ints) -> Stress:
        """Return the stress on the throat at points of a weld, in its own axes. What passes by bearing is left out."""
        vectors, axial = self.throat_stress(weld, points, cases)
        line = self.joint.lines[weld.line]
        if line.parts != self.joint.parts:  # the line's own support is the part that the loads act on
            vectors, axial = -vectors, -axial
        normal, across, along = points.resolve(vectors)
        if self.joint.connection.bears:
            normal = np.maximum(normal, 0)
            axial = np.clip(axial, 0, normal)
        return Stress(normal=normal, across=across, along=along, axial=axial, loading=self.loading_on(weld, cases))

    def loading_on(self, weld: Weld, cases: Ints) -> LoadGeometry:
        """Where each wall has its own force, a weld's directional strength goes by its own angle to the load."""
        if self._through is not None:
            loading = self.loading(cases)
            return replace(loading, concentric=loading.concentric & ~self.passes_through[cases])
        if self.sharing is None:
            return self.loading(cases)
        forces, along = self.actions[cases, :3], self.points_on(weld, 1).along
        angles = np.degrees(np.arccos(np.minimum(np.abs(along @ unit(forces).T).max(axis=0), 1)))
        pure = np.abs(unit(forces) @ self.sharing.axis) > AXIAL
        stiff_support = self.sharing.stiff is None and not isinstance(self.joint.connection.support, Face)
        concentric = self._through_centre(cases, self.sharing.centre) & stiff_support & (pure | self.sharing.one_way)
        return LoadGeometry(self._lap_length(forces)[:, None], concentric, angles[:, None], np.ones(1), self._is_box)

    @cached_property
    def _is_box(self) -> bool:
        runs = [weld.run for weld in self.welds]
        return not any(any(run.free_ends) for run in runs) and not all(run.arc for run in runs)

    def _through_centre(self, cases: Ints, centre: Floats) -> Bools:
        forces = self.actions[cases, :3]
        moments = self.actions[cases, 3:] + cross(self.group.centroid - centre, forces)
        return norm(moments) <= CONCENTRIC * self.extent * norm(forces)

    def loading(self, cases: Ints) -> LoadGeometry:
        """Describe how the forces of these cases meet the group."""
        forces = self.actions[cases, :3]
        _, along, areas = self._outline
        one_size = len({round(weld.leg or -1 - index, 3) for index, weld in enumerate(self.welds)}) == 1
        return LoadGeometry(
            joint_length=self._lap_length(forces)[:, None],
            concentric=self._through_centre(cases, self.group.centroid) & one_size,
            angles=np.degrees(np.arccos(np.minimum(np.abs(unit(forces) @ along.T), 1))),
            areas=areas,
            box=self._is_box,
        )

    @property
    def is_lap(self) -> bool:
        """Whether the welds are loaded from their ends. A built-up member's seam is loaded all along."""
        lapped = any(line.form == "lap" or (line.assumed and line.edge) for line in self.joint.lines)
        return lapped and self.joint.connection.kind != "built-up"

    def _lap_length(self, forces: Floats) -> Floats:
        """Return how far a lap's side welds reach along each force. It is 0 for any other joint."""
        if not self.is_lap:
            return np.zeros(len(forces))
        places, along, _ = self._outline
        ways = unit(square_to(forces, self.welds[0].run.normals[0]))
        side_weld = (np.abs(ways @ along.T) > ALONG_FORCE) & (norm(forces)[:, None] > 0)
        distances = ways @ places.T
        first = distances.min(axis=1, where=side_weld, initial=np.inf)
        last = distances.max(axis=1, where=side_weld, initial=-np.inf)
        return np.maximum(last - first, 0)

    def parts_at(self, located: WeldInJoint) -> list[BaseMetalForces]:
        """Return the two parts at a weld, with no forces in them yet."""
        line, none = located.line, np.zeros(1)
        return [
            BaseMetalForces(
                name=PART_NAMES[self.joint.parts.index(part)],
                metal=metal,
                direct=none,
                shear=none,
                stands=not line.on_face(position),
            )
            for position, (part, metal) in enumerate(zip(line.parts, located.metals, strict=True))
        ]
