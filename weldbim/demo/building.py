"""The demo's building: three portal frames on the grid A to B and 1 to 3, with purlins and braced side walls."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from weldbim.demo import portal, walls
from weldbim.demo.ifc_model import Model
from weldbim.demo.pieces import BoltGroup, Grid, Piece, X, Y, Z, holes_for
from weldbim.demo.placing import Place
from weldbim.demo.portal import FACE, SLOPE, SPAN
from weldbim.demo.profiles import angle, channel
from weldbim.demo.walls import BAY

GRID = Grid(letters={"A": 0, "B": SPAN}, numbers={"1": 0, "2": BAY, "3": 2 * BAY})
PURLIN_OVERHANG = 250  # past the end frames


@dataclass
class _Building:
    """The pieces and the bolts that have been put in place so far."""

    pieces: list[Piece] = field(default_factory=list)
    bolts: list[BoltGroup] = field(default_factory=list)

    def add(self, mark: str, place: Place, pieces: Sequence[Piece], bolts: Sequence[BoltGroup] = ()) -> None:
        """Put one assembly in its place, with the bolts that go with it."""
        assembly = f"{mark}#{len(self.pieces)}"
        self.pieces += [replace(place.piece(piece), assembly=assembly) for piece in pieces]
        self.bolts += [place.bolts(group) for group in bolts]


def building() -> Model:
    """Return the model."""
    built = _Building()
    _add_columns(built)
    _add_roof(built)
    beam, beam_bolts = walls.eaves_beam()
    for x in GRID.letters.values():
        for place in (Place(x, 0), Place(x, 2 * BAY, turned=True)):
            built.add("B1", place, [beam], beam_bolts)
            built.add("V1", place, *walls.brace())
    pads = [portal.footing(x, y) for x in GRID.letters.values() for y in GRID.numbers.values()]
    return Model([*built.pieces, Place(0, BAY).piece(_forgotten_cleat()), *pads], built.bolts, grid=GRID)


def _add_columns(built: _Building) -> None:
    """Add the six columns. Those on line B are those of line A, turned half round."""
    shaft, *plates = portal.column()
    _, (eaves_bolts, _) = portal.rafter()
    column = [replace(shaft, openings=holes_for([eaves_bolts])), *plates]
    anchors = BoltGroup([(x, y, 25) for x, y in portal.ANCHORS], -Z, length=400, diameter=24)
    at_foot = [walls.fin_plate(0, towards=1), walls.foot_gusset()]
    at_head = [Place(0, -BAY).piece(one) for one in (walls.fin_plate(BAY, towards=-1), walls.head_gusset())]
    both_heads = [*at_head, *_half_turned(at_head)]
    for mark, fittings, places in (
        ("C1", at_foot, [Place(0, 0), Place(SPAN, 2 * BAY, turned=True)]),
        ("C2", _half_turned(at_foot), [Place(0, 2 * BAY), Place(SPAN, 0, turned=True)]),
        ("C3", [*both_heads, *portal.bracket()], [Place(0, BAY)]),
        ("C4", both_heads, [Place(SPAN, BAY, turned=True)]),
    ):
        for place in places:
            built.add(mark, place, [*column, *fittings], [anchors])


def _half_turned(pieces: Sequence[Piece]) -> list[Piece]:
    return [Place(0, 0, turned=True).piece(piece) for piece in pieces]


def _add_roof(built: _Building) -> None:
    rafter, (eaves_bolts, apex_bolts) = portal.rafter()
    for y in GRID.numbers.values():
        built.add("R1", Place(0, y), rafter, [eaves_bolts, apex_bolts])
        built.add("R1", Place(SPAN, y, turned=True), rafter, [eaves_bolts])
    for cleat in (piece for piece in rafter if piece.mark == "p7"):
        purlin, bolts = _purlin(cleat)
        for place in (Place(0, 0), Place(SPAN, 2 * BAY, turned=True)):
            built.add("P1", place, [purlin], bolts)


def _purlin(cleat: Piece) -> tuple[Piece, list[BoltGroup]]:
    """Return the purlin that runs over this cleat of the first frame and those in line with it, and its bolts."""
    back, up = np.array(cleat.origin, float) + cleat.length * SLOPE, np.cross(SLOPE, Y)
    bolts = [
        BoltGroup(
            [back - cleat.length * SLOPE + (y + along) * Y + height * up for along, height in portal.PURLIN_BOLTS],
            SLOPE,
            length=30,
            diameter=12,
        )
        for y in GRID.numbers.values()
    ]
    start = back + 100 * up - PURLIN_OVERHANG * Y
    purlin = Piece("u1", channel(180, 70, 4), 2 * (BAY + PURLIN_OVERHANG), start, Y, SLOPE, section="U180*70*4")
    return replace(purlin, ifc_class="IfcMember", name="PURLIN", openings=holes_for(bolts)), bolts


def _forgotten_cleat() -> Piece:
    """Return a seat on a column's outer flange that is in no assembly. It gives the review list its one entry."""
    seat = Piece("a1", angle(90, 90, 8), 120, (-FACE, 60, 1200), -Y, -X, assembly=None, section="L90*90*8")
    return replace(seat, ifc_class="IfcMember", name="CLEAT")
