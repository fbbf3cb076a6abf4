"""A round tube is rolled so that its cuts are seen square, and each of them has its figures."""

import math

import numpy as np
import pytest
import shapely
from ifc_writer import Piece, Tube

import weldbim
from tests.parts.marking_out import read_cells
from tests.red_pen import Drawing
from tests.scenes import X, Y, Z, saddle, turned


def slot(start, length, width, turn=0):
    """A cutter through both walls, whose width is turned about x from y."""
    across = (0, math.cos(math.radians(turn)), math.sin(math.radians(turn)))
    return Piece("", shapely.box(-width / 2, -90, width / 2, 90), length, (start, 0, 0), X, across)


def tube(mark, row, cuts):
    for cut in cuts:
        cut.origin = np.add(cut.origin, (0, 1000 * row, 0))
    return Piece(mark, Tube(114.3, 5), 2000, (0, 1000 * row, 0), X, Y, mark, ifc_class="IfcMember", openings=cuts)


@pytest.fixture(scope="module")
def cells(write_ifc, tmp_path_factory):
    pieces = [
        tube("one", 1, [slot(1850, 160, 12, turn=17)]),
        tube("crossed", 2, [slot(-5, 125, 10), slot(1880, 130, 10, turn=90)]),
        tube("turned", 3, [slot(-5, 155, 12, turn=10), slot(1820, 190, 16, turn=40)]),
        tube("drilled", 4, [Piece("", Tube(22), 200, (300, 0, -100), Z, X)]),
        *saddle(leans=(45,)),
    ]
    folder = tmp_path_factory.mktemp("tubes")
    weldbim.detail(write_ifc(pieces, turn=turned(2)), folder, parts=True)
    assert [fault for sheet in folder.glob("parts/*.dxf") for fault in Drawing(sheet).faults()] == []
    return read_cells(folder)


def notes(cell):
    return " ".join(cell.words)


def test_a_slot_is_seen_square_and_has_its_length_and_width(cells):
    assert {"150", "12", "2000"} <= set(cells["one"].figures)
    assert "LEFT SLOT: 12 WIDE × 150 LONG, THROUGH BOTH WALLS, ON CENTRE." in notes(cells["one"])


def test_the_turn_between_two_slots_is_given_with_its_sense(cells):
    assert "THE RIGHT SLOT IS TURNED 90° FROM THE LEFT SLOT" in notes(cells["crossed"])
    assert "TURNED 30° ANTICLOCKWISE FROM THE LEFT SLOT, SEEN FROM THE RIGHT" in notes(cells["turned"])
    assert {"150", "180"} <= set(cells["turned"].figures)


def test_a_hole_through_a_tube_is_placed_and_sized(cells):
    assert {"300", "1700"} <= set(cells["drilled"].figures)
    assert all(f"1 - Ø22 IN THE {line}" in notes(cells["drilled"]) for line in ("FRONT", "BACK"))


def test_a_saddle_gives_its_chord_its_angle_and_its_heel(cells):
    # At 45°, the heel of a tube is one diameter behind its toe.
    assert "SADDLE TO FIT Ø219 AT 45°" in notes(cells["branch0"])
    assert "TOE 0, HEEL 114" in notes(cells["branch0"])
    assert len(cells["branch0"].figures) <= 5
