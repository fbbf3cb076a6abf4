"""Writes a transfer girder with 40 fittings of many kinds: `python samples/many_plates.py OUT.ifc`."""

import sys
from pathlib import Path

import shapely
from ifc_writer import Model, Piece, i_section, rectangle
from portal_frame import X, Y, Z, drilled, plate

LENGTH, DEPTH, WIDTH, WEB, FLANGE = 9000, 600, 220, 12, 19


def many_plates() -> Model:
    inside, face = DEPTH / 2 - FLANGE, WEB / 2
    girder = Piece(
        "g1",
        i_section(DEPTH, WIDTH, WEB, FLANGE, 24),
        LENGTH,
        (0, 0, 0),
        X,
        Y,
        section="IPE600",
        ifc_class="IfcBeam",
        name="GIRDER",
    )
    end = drilled(rectangle(280, 700), [(y, z) for y in (-60, 60) for z in (-200, -70, 70, 200)], 26)
    pieces = [girder, plate("e1", end, 25, (-25, 0, 0), X, Y), plate("e1", end, 25, (LENGTH, 0, 0), X, Y)]
    rib = shapely.Polygon(
        [(0, 30 - inside), (30, -inside), (95, -inside), (95, inside), (30, inside), (0, inside - 30)]
    )
    for at, thickness in (
        (450, 16),
        (1950, 10),
        (3450, 10),
        (4350, 20),
        (4630, 20),
        (5550, 10),
        (7050, 10),
        (8534, 16),
    ):
        pieces += [plate(f"s{thickness}", rib, thickness, (at, side * face, 0), X, side * Y) for side in (1, -1)]
    for number, at in enumerate((1200, 2700, 4000, 5000, 6300, 7800)):
        for side, rows in ((1, 2 + number % 3), (-1, 3 + number % 2)):
            fin = drilled(
                shapely.box(0, -40 * rows, 130, 40 * rows),
                [(85, 80 * row - 40 * (rows - 1)) for row in range(rows)],
                22,
            )
            pieces.append(plate(f"f{rows}", fin, 10, (at, side * face, 0), X, side * Y))
    cleat = drilled(shapely.box(-70, 0, 70, 160), [(-35, 110), (35, 110)], 14)
    pieces += [plate("c1", cleat, 8, (at, 0, DEPTH / 2), X, Y) for at in (750, 2250, 3750, 5250, 6750, 8250)]
    lug = drilled(shapely.Polygon([(-90, 0), (90, 0), (45, 120), (-45, 120)]), [(0, 70)], 40)
    pieces += [plate("h1", lug, 12, (at, -6, -DEPTH / 2), Y, X) for at in (3000, 6000)]
    pieces.append(plate("b1", rectangle(400, 180), 20, (4500, 0, DEPTH / 2), Z, X))
    pieces.append(plate("b2", rectangle(1400, 180), 12, (4500, 0, -DEPTH / 2), -Z, X))
    for piece in pieces:
        piece.assembly = "G1"
    return Model(pieces)


if __name__ == "__main__":
    target = Path(sys.argv[1] if len(sys.argv) > 1 else "many_plates.ifc")
    target.parent.mkdir(parents=True, exist_ok=True)
    print(many_plates().write(target))
