"""Load cases on a joint."""

from dataclasses import dataclass, replace

import numpy as np

from weldbim.model.space import Floats, cross


@dataclass(frozen=True, eq=False)
class Loads:
    """A row for each case, in the joint's axes. A row of NaN in `points` means the weld group's centroid."""

    names: tuple[str, ...]
    forces: Floats
    moments: Floats
    points: Floats
    trial: bool = False  # not the user's forces, but a pattern that was scaled to find the capacity

    def scaled(self, factor: float) -> "Loads":
        return replace(self, forces=self.forces * factor, moments=self.moments * factor)

    def about(self, centroid: Floats) -> Floats:
        """Each case as (Fx, Fy, Fz, Mx, My, Mz) about a point."""
        arms = np.nan_to_num(self.points - centroid)
        return np.hstack([self.forces, self.moments + cross(arms, self.forces)])
