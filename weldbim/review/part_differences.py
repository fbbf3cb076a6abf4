"""How one part differs from its like in another assembly, in words and figures."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from weldbim.counts import counted
from weldbim.geometry.vectors import Floats, norm
from weldbim.joints.assembly_axes import own_axes
from weldbim.joints.identical_assemblies import SAME_VOLUME, SAME_WALL, shape_points
from weldbim.model.parts import Part
from weldbim.units import System, figure, in_words

WAYS = ("along the main part", "across the main part", "across the main part")


def length_words(millimetres: float, system: System) -> str:
    """Return a length with its unit, to a tenth of a mm."""
    return in_words(abs(millimetres), "length", system) if system == "us" else f"{figure(abs(millimetres))} mm"


def part_differences(first: Part, other: Part, tolerance: float, system: System) -> list[str]:
    """Return what is to be said of the other part, such as `is 5 mm longer`. Both are in the same axes."""
    found = list(_sizes(first, other, tolerance, system))
    is_resized = bool(found)
    # A part that has grown at one end has not moved: only what both of its ends share is a shift.
    ends = other.solid.bounds - first.solid.bounds
    shift = np.where(ends[0] * ends[1] > 0, np.sign(ends[0]) * np.abs(ends).min(axis=0), 0.0)
    if norm(shift) >= tolerance:
        found.append(f"is moved {length_words(float(norm(shift)), system)} {WAYS[int(np.argmax(np.abs(shift)))]}")
    holes = list(_holes(first, other, shift, tolerance, system))
    if not (is_resized or holes):
        found += _shape(first, other, shift, tolerance, system)
    return [*found, *holes, *_labels(first, other)]


def _sizes(first: Part, other: Part, tolerance: float, system: System) -> Iterator[str]:
    is_plate = first.solid.plate_normal is not None and other.solid.plate_normal is not None
    length, depth, width = _extents(other) - _extents(first)
    thickness = other.solid.thickness - first.solid.thickness
    changes = [(length, tolerance, "longer", "shorter")]
    if is_plate:
        changes += [(depth, tolerance, "wider", "narrower"), (thickness, SAME_WALL, "thicker", "thinner")]
    elif first.profile != other.profile and first.profile and other.profile:
        yield f"is {other.profile}, not {first.profile}"
    else:
        changes += [(depth, tolerance, "deeper", "shallower"), (width, tolerance, "wider", "narrower")]
        changes.append((thickness, SAME_WALL, "thicker in the wall", "thinner in the wall"))
    for change, least, more, less in changes:
        if abs(change) >= least:
            yield f"is {length_words(change, system)} {more if change > 0 else less}"


def _extents(part: Part) -> Floats:
    """Return a part's three sizes in its own axes, the greatest first."""
    return -np.sort(-np.ptp(part.solid.vertices @ own_axes([part.solid]).T, axis=0))


def _holes(first: Part, other: Part, shift: Floats, tolerance: float, system: System) -> Iterator[str]:
    was, now = (Counter(round(hole.diameter) for hole in part.holes) for part in (first, other))
    if was != now:
        yield (
            f"has {_hole_words(other, system)}, not {_hole_words(first, system)}"
            if was
            else (f"has {_hole_words(other, system)}, where the other has none")
        )
    elif was:
        here, there = (np.array([hole.ends.mean(axis=0) for hole in part.holes]) for part in (first, other))
        apart = norm(here[:, None] - (there - shift))
        if (moved := int(max((apart.min(axis=axis) >= tolerance).sum() for axis in (0, 1)))) > 0:
            far = length_words(max(apart.min(axis=0).max(), apart.min(axis=1).max()), system)
            yield f"has 1 hole moved {far}" if moved == 1 else f"has {moved} holes moved by up to {far}"


def _hole_words(part: Part, system: System) -> str:
    counts = Counter(length_words(diameter, system) for diameter in sorted(hole.diameter for hole in part.holes))
    words = (f"{counted(count, 'hole')} of {size}" for size, count in counts.items())
    return " and ".join(words) or "no holes"


def _shape(first: Part, other: Part, shift: Floats, tolerance: float, system: System) -> Iterator[str]:
    """Yield how a part of the same overall size is turned or cut."""
    apart = norm(shape_points(first)[:, None] - (shape_points(other) - shift))
    furthest = max(apart.min(axis=0).max(), apart.min(axis=1).max())
    gain = other.solid.volume / first.solid.volume - 1
    if furthest >= tolerance:
        is_same_piece = first.solid.signature == other.solid.signature
        how = "is turned or mirrored" if is_same_piece else "is cut differently"
        yield f"{how}, with corners up to {length_words(furthest, system)} away"
    elif abs(gain) >= SAME_VOLUME:
        yield f"is {abs(gain):.0%} {'heavier' if gain > 0 else 'lighter'}"


def _labels(first: Part, other: Part) -> Iterator[str]:
    was, now = (f"{part.steel.name}{' (assumed)' if part.steel.assumed else ''}" for part in (first, other))
    if was != now:
        yield f"is {now}, not {was}"
    if first.overrides != other.overrides:
        yield "comes under other rules or overrides"
