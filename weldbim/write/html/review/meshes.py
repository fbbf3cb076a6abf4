"""The page's meshes, as one compressed row of 32-bit floats. `templates/review/meshes.js` reads it.

Each group gives, in this order:

- for each instance, its three axes and its origin;
- for each part, its numbers of vertices and of triangles, and then those. A site weld has none, since its parts are
  drawn with their own assemblies;
- for each weld of each joint, its number of lengths; and for each length, its number of sections and their corners.
"""

import base64
import zlib
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from weldbim.geometry.vectors import Floats
from weldbim.model.jobs import Assembly
from weldbim.write.ifc.bodies import weld_sections

GRAIN = 1 / 16  # mm: corners are rounded to this, which no screen shows, so that they compress well
QUICKEST = 1  # zlib's level


def packed_meshes(groups: list[Assembly], origin: Floats) -> str:
    """Return the groups' meshes and places in base64, with the places measured from this origin."""
    numbers = b"".join(np.asarray(row, "<f4").tobytes() for group in groups for row in _rows(group, origin))
    return base64.b64encode(zlib.compress(numbers, QUICKEST)).decode()


def _rows(group: Assembly, origin: Floats) -> Iterator[ArrayLike]:
    for instance in group.instances:
        yield instance.frame.axes
        yield instance.frame.origin - origin
    for part in () if group.site else group.parts:
        yield len(part.solid.vertices), len(part.solid.triangles)
        yield np.rint(part.solid.vertices / GRAIN) * GRAIN
        yield part.solid.triangles
    for weld in (weld for joint in group.joints for weld in joint.welds):
        lengths = weld_sections(weld)
        yield len(lengths)
        for sections in lengths:
            yield len(sections)
            yield np.rint(sections / GRAIN) * GRAIN
