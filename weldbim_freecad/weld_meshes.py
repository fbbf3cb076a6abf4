"""Reading the meshes that `weldbim --obj-out` writes."""

from __future__ import annotations

from typing import List, Tuple

Triangle = Tuple[Tuple[float, ...], ...]  # its three points
Body = List[Triangle]


def read_obj(text: str) -> list[list[Body]]:
    """Return, for each weld, a body for each length that is laid."""
    points: list[tuple[float, ...]] = []
    welds: list[list[Body]] = []
    for word, *values in filter(None, map(str.split, text.splitlines())):
        if word == "o":
            welds.append([])
        elif word == "g":
            welds[-1].append([])
        elif word == "v":
            points.append(tuple(map(float, values)))
        elif word == "f":
            welds[-1][-1].append(tuple(points[int(value) - 1] for value in values))
    return welds
