"""Makes the manual's picture of the workbench, for manual/pictures.py.

It needs FreeCAD and xvfb-run, as the tests do. freecad_frame.py is the half that runs in FreeCAD.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np
from ifc_writer import Piece, Tube
from PIL import Image
from portal_frame import portal_frame

from tests.freecad.host import run_in_freecad

SAMPLES = Path(__file__).parent
# More pull on the brace than its welds can carry, so that the picture has a failure.
OVERLOAD = "a1,start,ULS3,400,0,0,0,0,0\n"


def described(piece: Piece) -> dict[str, Any]:
    outline = piece.profile.polygon(32) if isinstance(piece.profile, Tube) else piece.profile
    rings = [np.array(ring.coords) @ piece.axes[:2] + piece.origin for ring in (outline.exterior, *outline.interiors)]
    return {
        "mark": piece.mark,
        "assembly": piece.assembly,
        "origin": np.array(piece.origin, float).tolist(),
        "rings": [ring.tolist() for ring in rings],
        "sweep": (piece.length * piece.axes[2]).tolist(),
        "cuts": np.array(piece.cuts, float).tolist(),
    }


def window_picture(folder: Path) -> Image.Image:
    """Return FreeCAD's window after a check of the portal frame, which is built in this empty folder."""
    steel = [described(piece) for piece in portal_frame().pieces if piece.assembly]
    (folder / "frame.json").write_text(json.dumps(steel))
    (folder / "forces.csv").write_text((SAMPLES / "portal_frame_forces.csv").read_text() + OVERLOAD)
    run_in_freecad("freecad_frame", folder, window=True, scripts=SAMPLES)
    return Image.open(folder / "window.png").convert("RGB")
