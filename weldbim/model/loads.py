"""Load cases on a joint."""

from dataclasses import dataclass, replace

import numpy as np

from weldbim.model.forces import Trace
from weldbim.model.space import Floats, Frame, Ints, cross


@dataclass(frozen=True, eq=False)
class Loads:
    """A row for each case, in the joint's axes. A row of NaN in `points` means the weld group's centroid."""

    names: tuple[str, ...]
    forces: Floats
    moments: Floats
    points: Floats
    trial: bool = False  # not the user's forces, but a pattern that was scaled to find the capacity
    traces: tuple[tuple[Trace, ...], ...] = ()  # for each row, where a force table gave it

    def only(self, rows: Ints) -> "Loads":
        names, traces = tuple(self.names[row] for row in rows), tuple(self.traces[row] for row in rows)
        return Loads(names, self.forces[rows], self.moments[rows], self.points[rows], traces=traces)

    def to_world(self, frame: Frame) -> "Loads":
        forces, moments = self.forces @ frame.axes, self.moments @ frame.axes
        return replace(self, forces=forces, moments=moments, points=frame.to_world(self.points))

    def scaled(self, factor: float) -> "Loads":
        return replace(self, forces=self.forces * factor, moments=self.moments * factor)

    def about(self, centroid: Floats) -> Floats:
        """Each case as (Fx, Fy, Fz, Mx, My, Mz) about a point."""
        arms = np.nan_to_num(self.points - centroid)
        return np.hstack([self.forces, self.moments + cross(arms, self.forces)])


def joined(*some: Loads | None) -> Loads | None:
    """The cases of all of them."""
    given = [loads for loads in some if loads is not None]
    if len(given) < 2:
        return given[0] if given else None
    names = tuple(name for loads in given for name in loads.names)
    traces = tuple(traces for loads in given for traces in loads.traces or ((),) * len(loads.names))
    forces, moments, points = (
        np.vstack([getattr(one, key) for one in given]) for key in ("forces", "moments", "points")
    )
    return Loads(names, forces, moments, points, traces=traces)
