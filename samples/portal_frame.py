"""Writes a 12 m portal frame: `python samples/portal_frame.py OUT.ifc`.

Two columns and two haunched rafters, bolted at the eaves and the apex. One column has a gusset with a welded brace
stub and a bolted tie; the other carries a pipe bracket.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from weldbim.demo.ifc_model import Model
from weldbim.demo.pieces import BoltGroup, Piece, X, Y, Z, plate
from weldbim.demo.placing import Place
from weldbim.demo.portal import COLUMN, SPAN, bracket, column, footing, rafter
from weldbim.demo.profiles import angle, drilled

__all__ = ["X", "Y", "Z", "drilled", "plate", "portal_frame"]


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


def portal_frame() -> Model:
    rafter_pieces, bolts = rafter()
    braced, tie, tie_bolts = bracing()
    opposite = Place(SPAN, 0, turned=True).piece
    assemblies = {
        "C1": column() + braced,
        "C2": [opposite(piece) for piece in column() + bracket()],
        "R1": rafter_pieces,
        "R1#2": [opposite(piece) for piece in rafter_pieces],
    }
    pieces = [replace(piece, assembly=mark) for mark, members in assemblies.items() for piece in members]
    far_eaves = BoltGroup([np.multiply(head, (-1, 1, 1)) + SPAN * X for head in bolts[0].heads], X, 65)
    footings = [footing(x, 0) for x in (0, SPAN)]
    return Model([*pieces, tie, *footings], [*bolts, far_eaves, tie_bolts])


if __name__ == "__main__":
    target = Path(sys.argv[1] if len(sys.argv) > 1 else "portal_frame.ifc")
    target.parent.mkdir(parents=True, exist_ok=True)
    print(portal_frame().write(target))
