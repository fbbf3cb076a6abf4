"""The column and the haunched rafter of a 12 m portal frame, which spans along x from the origin."""

from dataclasses import replace

import numpy as np
import shapely

from weldbim.demo.pieces import BoltGroup, Piece, X, Y, Z, plate
from weldbim.demo.profiles import Tube, drilled, i_section, rectangle

SPAN, EAVES, PITCH = 12_000.0, 4_500.0, np.radians(8)
COLUMN = (400, 180, 8.6, 13.5, 21)  # depth, width, web, flange, root radius
RAFTER = (330, 160, 7.5, 11.5, 18)
END_PLATE = 20
FACE = COLUMN[0] / 2  # of the column's inner flange
SLOPE = np.array([np.cos(PITCH), 0, np.sin(PITCH)])
ANCHORS = [(x, y) for x in (-100, 100) for y in (-95, 95)]
PURLINS = (600, 2900, 5200)  # along the rafter
PURLIN_BOLTS = [(x, 100) for x in (-35, 35)]  # along the building, and above the rafter


def column() -> list[Piece]:
    """Return the shaft, its base plate, and the stiffeners behind the rafter."""
    depth, _, web, flange, _ = COLUMN
    shaft = Piece(
        "c1", i_section(*COLUMN), EAVES + 225, (0, 0, 25), Z, Y, section="IPE400", ifc_class="IfcColumn", name="COLUMN"
    )
    base = drilled(rectangle(500, 300), ANCHORS, 30)
    inside, snipe = depth / 2 - flange - 1, 25
    rib = [(0, snipe - inside), (snipe, -inside), (80, -inside), (80, inside), (snipe, inside), (0, inside - snipe)]
    ribs = [
        plate("p2", shapely.Polygon(rib), 10, (0, side * web / 2, level), Z, side * Y)
        for level in (EAVES + 155, EAVES - 460)
        for side in (1, -1)
    ]
    return [shaft, plate("p1", base, 25, (0, 0, 0), Z, X), *ribs]


def rafter() -> tuple[list[Piece], list[BoltGroup]]:
    """Return the rafter with its plates and its haunch, and the bolts at the eaves and at the apex."""
    depth = RAFTER[0]
    start, apex = np.array([FACE + END_PLATE, 0, EAVES]), SPAN / 2 - END_PLATE
    rise = (apex - start[0]) * np.tan(PITCH)
    cuts = [(start, -X), (apex * X, X)]
    beam = Piece("r1", i_section(*RAFTER), SPAN / 2 + 200, start - 200 * SLOPE, SLOPE, Y, section="IPE330", cuts=cuts)
    beam = replace(beam, ifc_class="IfcBeam", name="RAFTER")
    # The haunch is a triangular web under the rafter, with a flange along its lower edge.
    soffit = start - Z * depth / 2 / np.cos(PITCH)
    heel, toe = soffit - 280 * Z, soffit + 1300 * SLOPE
    web = plate("p4", shapely.Polygon([soffit[::2], heel[::2], toe[::2]]), 8, (0, 4, 0), -Y, X)
    along = (toe - heel) / np.linalg.norm(toe - heel)
    below = np.cross(Y, along)
    length = float(np.linalg.norm(toe - heel)) + 200
    flange = plate("p5", rectangle(130, 12), length, heel + 6 * below - 100 * along, along, Y)
    flange = replace(flange, section="PL12*130", cuts=[(start, -X), (soffit, np.cross(SLOPE, Y))])
    eaves_rows, apex_rows = (95, -75, -250, -370), (90, -90)
    eaves = drilled(shapely.box(-90, -510, 90, 210), [(y, z) for y in (-50, 50) for z in eaves_rows], 22)
    ridge = drilled(rectangle(200, 400), [(y, z) for y in (-50, 50) for z in apex_rows], 22)
    cleat = drilled(shapely.box(-65, 0, 65, 150), PURLIN_BOLTS, 14)
    on_top = start + Z * depth / 2 / np.cos(PITCH)
    cleats = [plate("p7", cleat, 8, on_top + at * SLOPE, SLOPE, Y) for at in PURLINS]
    plates = [
        plate("p3", eaves, END_PLATE, (FACE, 0, EAVES), X, Y),
        plate("p6", ridge, END_PLATE, (apex, 0, EAVES + rise), X, Y),
    ]
    bolts = [
        BoltGroup([(start[0], y, EAVES + z) for y in (-50, 50) for z in eaves_rows], -X, 65),
        BoltGroup([(apex, y, EAVES + rise + z) for y in (-50, 50) for z in apex_rows], X, 70),
    ]
    return [beam, *plates, web, flange, *cleats], bolts


def bracket() -> list[Piece]:
    """Return a pipe with a cap plate, which stands out from the column's outer flange."""
    level = (-FACE, 0, 2800)
    pipe = Piece("t1", Tube(114.3, 6), 450, level, -X, Y, section="CHS114.3*6", ifc_class="IfcMember", name="BRACKET")
    cap = drilled(rectangle(200, 200), [(x, y) for x in (-70, 70) for y in (-70, 70)], 18)
    return [pipe, plate("p9", cap, 12, np.add(level, -450 * X), -X, Y)]


def footing(x: float, y: float) -> Piece:
    """Return the concrete pad under a column."""
    pad = Piece("f1", rectangle(1200, 1200), 600, (x, y, -600), assembly=None)
    return replace(pad, material="CONCRETE/M25", ifc_class="IfcFooting", name="PAD")
