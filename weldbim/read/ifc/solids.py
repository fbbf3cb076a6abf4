"""From meshes to closed solids. Each shape is closed and measured once, however many elements have it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from weldbim.geometry.congruent import like_solids
from weldbim.geometry.repair import repair
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Ints
from weldbim.read.ifc.file import Opened
from weldbim.read.ifc.meshes import FINE_SEGMENTS, LARGEST_SAG, Mesh, mesh_elements

LARGE_PART = 150.0  # mm across: no smaller part has circles that need finer facets
NOT_CLOSED = "its shape is not a closed solid"


def closed_solids(opened: Opened, elements: list[Any], meshes: Mapping[int, Mesh | str]) -> dict[int, Solid | str]:
    """Return, by entity number, each element's solid or the reason that it has none.

    An element whose circles came out too coarse is meshed again.
    """
    solids, firsts = _closed({element.id(): meshes[element.id()] for element in elements})
    coarse = [one for one in elements if _is_coarse(solids[one.id()], firsts.get(one.id()))]
    fine = mesh_elements(opened, coarse, FINE_SEGMENTS)
    sound = {number: mesh for number, mesh in fine.items() if not (isinstance(mesh, Mesh) and mesh.doubt)}
    return solids | _closed(sound)[0]


def _is_coarse(solid: Solid | str, first: Solid | None) -> bool:
    if isinstance(solid, str) or first is None:
        return False
    _, breadth, _ = sorted((solid.bounds[1] - solid.bounds[0]).tolist())
    return breadth > LARGE_PART and bool(first.surface.sag.max() > LARGEST_SAG)


def _closed(meshes: Mapping[int, Mesh | str]) -> tuple[dict[int, Solid | str], dict[int, Solid]]:
    """Return each mesh's solid or why it has none; and, for each solid, the first of its shape."""
    solids: dict[int, Solid | str] = {at: one if isinstance(one, str) else NOT_CLOSED for at, one in meshes.items()}
    built = [(number, mesh) for number, mesh in meshes.items() if isinstance(mesh, Mesh)]
    likes = like_solids([Solid(mesh.vertices, mesh.triangles) for _, mesh in built])
    repaired: dict[tuple[int, bytes], tuple[Solid, Ints] | None] = {}
    firsts = {}
    for (number, mesh), like in zip(built, likes, strict=True):
        shape = like.first, mesh.items.tobytes()
        is_first = shape not in repaired
        if is_first:
            repaired[shape] = _repaired(mesh)
        if found := repaired[shape]:
            firsts[number], corners = found
            solids[number] = found[0] if is_first else Solid(mesh.vertices[corners], found[0].triangles)
    return solids, firsts


def _repaired(mesh: Mesh) -> tuple[Solid, Ints] | None:
    """Return a mesh's solid, and which of the mesh's vertices each of its own is."""
    solid = repair(mesh.vertices, mesh.triangles, mesh.items)
    if solid is None:
        return None
    index = {tuple(vertex): number for number, vertex in enumerate(mesh.vertices.tolist())}
    return solid, np.array([index[tuple(vertex)] for vertex in solid.vertices.tolist()])
