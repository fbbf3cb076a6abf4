"""Writes a 12 m portal frame: `python samples/portal_frame.py OUT.ifc`.

Two columns and two haunched rafters, bolted at the eaves and the apex. One column has a gusset with a welded brace
stub and a bolted tie; the other carries a pipe bracket.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely
from ifc_writer import BoltGroup, Model, Piece, Tube, angle, i_section, rectangle
from numpy.typing import ArrayLike

SPAN, EAVES, PITCH = 12_000.0, 4_500.0, np.radians(8)
COLUMN = (400, 180, 8.6, 13.5, 21)  # depth, width, web, flange, root radius
RAFTER = (330, 160, 7.5, 11.5, 18)
END_PLATE = 20
FACE = COLUMN[0] / 2  # of the column's inner flange
SLOPE = np.array([np.cos(PITCH), 0, np.sin(PITCH)])
X, Y, Z = np.eye(3)


def plate(
    mark: str, outline: shapely.Polygon, thickness: float, origin: ArrayLike, axis: ArrayLike, across: ArrayLike
) -> Piece:
    left, bottom, right, top = outline.bounds
    section = f"PL{thickness:g}*{min(right - left, top - bottom):.0f}"
    return Piece(mark, outline, thickness, origin, axis, across, section=section)


def drilled(outline: shapely.Polygon, centres: list[tuple[float, float]], diameter: float) -> shapely.Polygon:
    return outline.difference(shapely.multipoints(centres).buffer(diameter / 2, quad_segs=6))


def column() -> list[Piece]:
    depth, _, web, flange, _ = COLUMN
    shaft = Piece(
        "c1", i_section(*COLUMN), EAVES + 225, (0, 0, 25), Z, Y, section="IPE400", ifc_class="IfcColumn", name="COLUMN"
    )
    base = drilled(rectangle(500, 300), [(x, y) for x in (-100, 100) for y in (-95, 95)], 30)
    inside, snipe = depth / 2 - flange - 1, 25
    rib = [(0, snipe - inside), (snipe, -inside), (80, -inside), (80, inside), (snipe, inside), (0, inside - snipe)]
    ribs = [
        plate("p2", shapely.Polygon(rib), 10, (0, side * web / 2, level), Z, side * Y)
        for level in (EAVES + 155, EAVES - 460)
        for side in (1, -1)
    ]
    return [shaft, plate("p1", base, 25, (0, 0, 0), Z, X), *ribs]


def rafter() -> tuple[list[Piece], list[BoltGroup]]:
    depth = RAFTER[0]
    start, apex = np.array([FACE + END_PLATE, 0, EAVES]), SPAN / 2 - END_PLATE
    rise = (apex - start[0]) * np.tan(PITCH)
    cuts = [(start, -X), ((apex, 0, 0), X)]
    beam = Piece("r1", i_section(*RAFTER), SPAN / 2 + 200, start - 200 * SLOPE, SLOPE, Y, section="IPE330", cuts=cuts)
    beam = replace(beam, ifc_class="IfcBeam", name="RAFTER")
    # The haunch is a triangular web under the rafter, with a flange along its lower edge.
    soffit = start - Z * depth / 2 / np.cos(PITCH)
    heel, toe = soffit - 280 * Z, soffit + 1300 * SLOPE
    web = plate("p4", shapely.Polygon([soffit[::2], heel[::2], toe[::2]]), 8, (0, 4, 0), -Y, X)
    along = (toe - heel) / np.linalg.norm(toe - heel)
    below = np.cross(Y, along)
    flange = plate("p5", rectangle(130, 12), np.linalg.norm(toe - heel) + 200, heel + 6 * below - 100 * along, along, Y)
    flange = replace(flange, section="PL12*130", cuts=[(start, -X), (soffit, np.cross(SLOPE, Y))])
    eaves_rows, apex_rows = (95, -75, -250, -370), (90, -90)
    eaves = drilled(shapely.box(-90, -510, 90, 210), [(y, z) for y in (-50, 50) for z in eaves_rows], 22)
    ridge = drilled(rectangle(200, 400), [(y, z) for y in (-50, 50) for z in apex_rows], 22)
    cleat = drilled(shapely.box(-65, 0, 65, 150), [(x, 100) for x in (-35, 35)], 14)
    on_top = start + Z * depth / 2 / np.cos(PITCH)
    cleats = [plate("p7", cleat, 8, on_top + at * SLOPE, SLOPE, Y) for at in (600, 2900, 5200)]
    plates = [
        plate("p3", eaves, END_PLATE, (FACE, 0, EAVES), X, Y),
        plate("p6", ridge, END_PLATE, (apex, 0, EAVES + rise), X, Y),
    ]
    bolts = [
        BoltGroup([(start[0], y, EAVES + z) for y in (-50, 50) for z in eaves_rows], -X, 65),
        BoltGroup([(apex, y, EAVES + rise + z) for y in (-50, 50) for z in apex_rows], X, 70),
    ]
    return [beam, *plates, web, flange, *cleats], bolts


def bracing() -> tuple[list[Piece], Piece, BoltGroup]:
    """A gusset in the corner of the base plate and the column's web, with one angle welded on and one bolted."""
    web = COLUMN[2] / 2
    outline = shapely.Polygon([(25, 0), (145, 0), (330, 120), (330, 330), (200, 420), (0, 420), (0, 25)])
    gusset = plate("p8", outline, 10, (-5, web, 25), X, Y)
    way = np.array([0, 0.8, 0.6])
    stub = Piece(
        "a1",
        angle(75, 75, 8),
        420,
        (5, web + 130, 290),
        way,
        X,
        section="L75*75*8",
        ifc_class="IfcMember",
        name="BRACE",
    )
    tie = Piece(
        "a2", angle(60, 60, 6), 2400, (-5, web + 190, 190), Y, -X, "T1", "L60*60*6", ifc_class="IfcMember", name="TIE"
    )
    return [gusset, stub], tie, BoltGroup([(5, web + y, 225) for y in (225, 290)], -X, 40, 16)


def bracket() -> list[Piece]:
    level = (-FACE, 0, 2800)
    pipe = Piece("t1", Tube(114.3, 6), 450, level, -X, Y, section="CHS114.3*6", ifc_class="IfcMember", name="BRACKET")
    cap = drilled(rectangle(200, 200), [(x, y) for x in (-70, 70) for y in (-70, 70)], 18)
    return [pipe, plate("p9", cap, 12, np.add(level, -450 * X), -X, Y)]


def opposite(piece: Piece) -> Piece:
    """Turned half round about the ridge."""
    turn = np.array([-1, -1, 1])

    def across_span(point: ArrayLike) -> np.ndarray:
        return np.multiply(point, turn) + SPAN * X

    cuts = [(across_span(point), np.multiply(way, turn)) for point, way in piece.cuts]
    return replace(
        piece, origin=across_span(piece.origin), axis=piece.axis * turn, across=piece.across * turn, cuts=cuts
    )


def portal_frame() -> Model:
    rafter_pieces, bolts = rafter()
    braced, tie, tie_bolts = bracing()
    assemblies = {
        "C1": column() + braced,
        "C2": [opposite(piece) for piece in column() + bracket()],
        "R1": rafter_pieces,
        "R1#2": [opposite(piece) for piece in rafter_pieces],
    }
    pieces = [replace(piece, assembly=mark) for mark, members in assemblies.items() for piece in members]
    far_eaves = BoltGroup([np.multiply(head, (-1, 1, 1)) + SPAN * X for head in bolts[0].heads], X, 65)
    footings = [
        Piece(
            "f1",
            rectangle(1200, 1200),
            600,
            (x, 0, -600),
            assembly=None,
            material="CONCRETE/M25",
            ifc_class="IfcFooting",
            name="PAD",
        )
        for x in (0, SPAN)
    ]
    return Model([*pieces, tie, *footings], [*bolts, far_eaves, tie_bolts])


if __name__ == "__main__":
    target = Path(sys.argv[1] if len(sys.argv) > 1 else "portal_frame.ifc")
    target.parent.mkdir(parents=True, exist_ok=True)
    print(portal_frame().write(target))
