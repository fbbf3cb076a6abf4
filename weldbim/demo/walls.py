"""What joins the frames along a side wall: an eaves beam and a brace in each bay. The bay here runs along y from 0."""

from dataclasses import replace

import numpy as np
import shapely

from weldbim.demo.pieces import BoltGroup, Piece, X, Y, holes_for, plate
from weldbim.demo.portal import COLUMN, EAVES
from weldbim.demo.profiles import Tube, drilled, i_section, rectangle

BAY = 5000.0
WEB = COLUMN[2] / 2  # from a column's centre line to the face of its web
PLATE = 10  # the thickness of the fin plates and the gussets
EAVES_BEAM = (200, 100, 5.6, 8.5, 12)  # depth, width, web, flange, root radius
EAVES_BEAM_LEVEL = EAVES - 100
FIN_BOLTS = [(60, -35), (60, 35)]  # from the column's web, and above the beam's centre line

# The brace rises from the foot of the first column to a point under the stiffeners of the second.
FOOT, HEAD = np.array([0, 0, 25.0]), np.array([0, BAY, EAVES - 700])
BRACE_LENGTH = float(np.linalg.norm(HEAD - FOOT))
RISE = (HEAD - FOOT) / BRACE_LENGTH
BRACE_BOLTS = (250, 320)  # along the brace, from each of those points
TUBE_START, SLOT = 420, 120  # where the tube begins, and how far its end plate is let into it


def fin_plate(y: float, towards: int) -> Piece:
    """Return the fin plate on the column at y, which points up the y axis (1) or down it (-1)."""
    outline = drilled(shapely.box(0, -75, 100, 75), FIN_BOLTS, 18)
    origin = (towards * EAVES_BEAM[2] / 2, y + towards * WEB, EAVES_BEAM_LEVEL)
    return replace(plate("p10", outline, PLATE, origin, towards * X, towards * Y), name="FIN PLATE")


def eaves_beam() -> tuple[Piece, list[BoltGroup]]:
    """Return the beam, and the bolts that hold it to a fin plate at each end."""
    bolts = [
        BoltGroup(
            [(-way * EAVES_BEAM[2] / 2, y + way * (WEB + out), EAVES_BEAM_LEVEL + up) for out, up in FIN_BOLTS],
            way * X,
            length=40,
            diameter=16,
        )
        for y, way in ((0, 1), (BAY, -1))
    ]
    start = WEB + 20
    beam = Piece("b1", i_section(*EAVES_BEAM), BAY - 2 * start, (0, start, EAVES_BEAM_LEVEL), Y, X, "B1", "IPE200")
    return replace(beam, ifc_class="IfcBeam", name="EAVES BEAM", openings=holes_for(bolts)), bolts


def foot_gusset() -> Piece:
    """Return the gusset in the corner of the first column's web and its base plate."""
    corners = [(WEB + 20, 0), (145, 0), (335, 165), (250, 275), (WEB, 275), (WEB, 20)]
    outline = drilled(shapely.Polygon(corners), [tuple(at * RISE[1:]) for at in BRACE_BOLTS], 18)
    return replace(plate("p11", outline, PLATE, FOOT, X, Y), name="GUSSET")


def head_gusset() -> Piece:
    """Return the gusset on the second column's web."""
    corners = [(-WEB, 60), (-335, -165), (-250, -275), (-WEB, -275)]
    outline = drilled(shapely.Polygon(corners), [tuple(-at * RISE[1:]) for at in BRACE_BOLTS], 18)
    return replace(plate("p12", outline, PLATE, HEAD, X, Y), name="GUSSET")


def brace() -> tuple[list[Piece], list[BoltGroup]]:
    """Return a tube with a plate let into a slot at each end, and the bolts that hold those plates to the gussets."""
    blade = drilled(shapely.box(215, -55, TUBE_START + SLOT, 55), [(at, 0) for at in BRACE_BOLTS], 18)
    plates, slots, bolts = [], [], []
    for point, way in ((FOOT - PLATE * X, RISE), (HEAD - PLATE * X, -RISE)):
        plates.append(plate("p13", blade, PLATE, point, X, way))
        slot_start = point + PLATE / 2 * X + (TUBE_START - 10) * way
        slots.append(Piece("", rectangle(PLATE, 120), SLOT + 10, slot_start, way, X))
        bolts.append(BoltGroup([point + at * way for at in BRACE_BOLTS], X, length=45, diameter=16))
    start = FOOT - PLATE / 2 * X + TUBE_START * RISE
    tube = Piece("v1", Tube(88.9, 5), BRACE_LENGTH - 2 * TUBE_START, start, RISE, X, section="CHS88.9*5")
    tube = replace(tube, ifc_class="IfcMember", name="BRACE", openings=slots)
    return [replace(piece, assembly="V1") for piece in (tube, *plates)], bolts
