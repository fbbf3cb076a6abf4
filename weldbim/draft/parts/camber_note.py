"""The note that gives a member's camber, which its own drawing and its assembly's sheet share."""

import numpy as np

from weldbim.draft.symbols.notation import Notation
from weldbim.geometry.camber import Camber
from weldbim.geometry.vectors import Floats

ROLLED = 0.02  # rise over chord: a member that is bowed by more is rolled to a radius
_WAYS = (("to the left", "to the right"), ("down", "up"), ("to the far side", "to the near side"))


def camber_words(camber: Camber, view_axes: Floats, view_name: str, notation: Notation) -> str:
    """Return the sentences for a camber. `view_axes` are the right, the up and the way to the eye of the named view."""
    seen = view_axes @ camber.towards
    axis = int(np.argmax(np.abs(seen)))
    is_rolled = camber.radius and camber.rise > ROLLED * camber.chord
    radius = f" (R{notation.length(camber.radius)})" if is_rolled else ""
    return (
        f"CAMBER {notation.length(camber.rise)} at mid-length, on a chord of {notation.length(camber.chord)} along its "
        f"longest edge{radius}. It bows {_WAYS[axis][int(seen[axis] > 0)]} in the {view_name}."
    )
