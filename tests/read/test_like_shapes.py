"""Elements of one shape are meshed and measured once. Each must still come out in its own place, with its own cuts."""

from dataclasses import replace

import ifcopenshell
import numpy as np
import pytest
from ifc_writer import BoltGroup, Model, Piece, rectangle
from pytest import approx

from weldbim.joints.bolts import drill
from weldbim.model.settings import Settings
from weldbim.model.steel import GRADES
from weldbim.read.ifc import read_ifc

FLAT = Piece("flat", rectangle(200, 100), 10)
UPRIGHT = replace(FLAT, mark="upright", origin=(1000, 0, 0), axis=(1, 0, 0), across=(0, 0, 1))


def read(path):
    return read_ifc(path, Settings(), GRADES["E250"])


@pytest.mark.parametrize("shape", ["extrusion", "brep", "mapped", "tessellation"])
def test_like_plates_are_each_in_their_own_place(tmp_path, shape):
    thicker = replace(FLAT, mark="thicker", origin=(0, 500, 0), length=10.01)
    parts = read(Model([FLAT, UPRIGHT, thicker], shape=shape, unit="m").write(tmp_path / "m.ifc")).parts
    boxes = [[[-100, -50, 0], [100, 50, 10]], [[1000, -50, -100], [1010, 50, 100]], [[-100, 450, 0], [100, 550, 10.01]]]
    assert np.array([part.solid.bounds for part in parts]) == approx(np.array(boxes), abs=1e-4)


def test_an_opening_is_cut_only_in_the_plate_that_has_it(tmp_path):
    opening = Piece("", rectangle(20, 20), 30, (0, 500, -10))
    pieces = [FLAT, replace(FLAT, mark="cut", origin=(0, 500, 0), openings=[opening]), UPRIGHT]
    parts = read(Model(pieces).write(tmp_path / "m.ifc")).parts
    assert [part.solid.volume for part in parts] == approx([200_000, 196_000, 200_000])


def test_an_opening_in_an_assembly_is_cut_only_in_the_plates_of_that_assembly(tmp_path):
    opening = Piece("", rectangle(20, 20), 30, (0, 0, -10))
    path = Model([replace(FLAT, openings=[opening]), replace(UPRIGHT, assembly="B")]).write(tmp_path / "m.ifc")
    file = ifcopenshell.open(path)
    [voids] = file.by_type("IfcRelVoidsElement")
    voids.RelatingBuildingElement = voids.RelatingBuildingElement.Decomposes[0].RelatingObject
    file.write(str(path))
    assert read(path).parts[1].solid.volume == approx(200_000)


def test_like_groups_of_bolts_drill_their_own_plates(tmp_path):
    bolts = [
        BoltGroup([(-60, 0, 0), (60, 0, 0)], (0, 0, 1), 50),
        BoltGroup([(1000, 0, -60), (1000, 0, 60)], (1, 0, 0), 50),
    ]
    structure = read(Model([FLAT, UPRIGHT], bolts).write(tmp_path / "m.ifc"))
    assert len({bolt.id for bolt in structure.bolts}) == 4
    middles = [
        sorted(np.round(hole.middle, 2).tolist() for hole in part.holes)
        for part in drill(structure.parts, structure.bolts)
    ]
    assert middles == [[[-60, 0, 5], [60, 0, 5]], [[1005, 0, -60], [1005, 0, 60]]]
