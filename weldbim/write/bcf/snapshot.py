"""A topic's picture: its parts in colour among grey steel, as its camera sees them."""

import io
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from weldbim.draft.snapshot.pixels import Triangles, seen_triangles
from weldbim.draft.snapshot.viewpoint import Viewpoint
from weldbim.geometry.vectors import Ints, cosine, dot, floats, unit

Colour = tuple[int, int, int]

SIZE = (480, 360)  # pixels
GREY, WELD, LINE, PAPER, RING = (200, 205, 212), (255, 225, 40), (45, 48, 55), (255, 255, 255), (225, 0, 60)
PALER = 0.5  # of the way to white: the other parts of a topic differ by this from its first
LIGHT = unit(floats([-0.35, -0.75, -0.55]))  # in the camera's axes: from above, and a little to the left
SHADES = np.linspace(0.55, 1.0, 24)  # of each colour, from a face that is turned away to one that is fully lit
CREASE = cosine(35)  # faces that turn by more have a line between them
STEP = 2.0  # mm: and so have parallel faces that stand this far apart
PARALLEL = cosine(1)
RING_RADIUS = 14  # pixels
# In the palette, the shades of grey, of the first part, of its other parts and of the welds come before these.
_LINE, _PAPER, _RING = range(4 * len(SHADES), 4 * len(SHADES) + 3)


def snapshot_png(view: Viewpoint | None, lit: Collection[str], colour: Colour, *, ringed: bool) -> bytes:
    """Return the picture from a viewpoint, with the parts of these ids in colour. A ring may mark its middle."""
    image = Image.new("P", SIZE, _PAPER)
    if view and view.triangles:
        seen = seen_triangles(view.triangles, view.camera, SIZE)
        pixels = _colours(view, view.triangles, lit).take(seen)
        pixels.ravel()[_outlines(seen, view.triangles, first_weld=len(view.parts))] = _LINE
        image.frombytes(pixels.tobytes())
    middle = floats(SIZE) / 2
    if view is None:
        ImageDraw.Draw(image).text((20, SIZE[1] / 2), "This has no place in the model.", _LINE)
    elif ringed:
        ImageDraw.Draw(image).ellipse([*(middle - RING_RADIUS), *(middle + RING_RADIUS)], outline=_RING, width=3)
    image.putpalette(_palette(colour))
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=1)
    return stream.getvalue()


def _palette(colour: Colour) -> bytes:
    paler = floats(colour) + PALER * (floats(PAPER) - colour)
    shaded = np.array([GREY, colour, paler, WELD])[:, None] * SHADES[:, None]
    return np.vstack([shaded.reshape(-1, 3), LINE, PAPER, RING]).round().astype(np.uint8).tobytes()


def _colours(view: Viewpoint, triangles: Triangles, lit: Collection[str]) -> NDArray[np.uint8]:
    """Return each triangle's place in the palette, and after them that of the paper."""
    hues = [0 if part.id not in lit else 2 if index else 1 for index, part in enumerate(view.parts)]
    hue = np.array([*hues, 3]).take(triangles.owners, mode="clip")
    brightness = (1 + triangles.normals @ (LIGHT @ view.camera.axes)) / 2
    shade = (brightness * (len(SHADES) - 1)).round()
    return np.append(hue * len(SHADES) + shade, _PAPER).astype(np.uint8)


def _outlines(seen: Ints, triangles: Triangles, *, first_weld: int) -> Ints:
    """Return the pixels at which one part or one face ends, by their numbers. A weld is too thin to take a line."""
    flat, width = seen.ravel(), seen.shape[1]
    beside, below = np.flatnonzero(flat[:-1] != flat[1:]), np.flatnonzero(flat[:-width] != flat[width:])
    beside = beside[(beside + 1) % width > 0]
    pixels = np.append(beside, below)
    pairs = flat[np.array([pixels, np.append(beside + 1, below + width)])]
    owners = np.append(triangles.owners, -1)[pairs]
    normals, points = triangles.normals.take(pairs, 0), triangles.corners[0].take(pairs, 0)
    turn = dot(normals[0], normals[1])
    is_step = (turn > PARALLEL) & (np.abs(dot(normals[0], points[1] - points[0])) > STEP)
    return pixels[((owners[0] != owners[1]) | (turn < CREASE) | is_step) & (owners.max(axis=0) < first_weld)]
