"""A plate with holes is one solid, however its cutters are turned about their own axes."""

import math

import ifcopenshell
import numpy as np
import pytest
from ifc_writer import Model, Piece, rectangle

from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options


def test_a_plate_that_the_quick_kernel_leaves_in_wedges_is_read_whole(tmp_path):
    path = Model([Piece("g1", rectangle(1, 1), 12)]).write(tmp_path / "plate.ifc")
    model = ifcopenshell.open(path)

    def point(*at):
        return model.createIfcCartesianPoint([float(one) for one in at])

    def swept(profile, origin, across, length):
        up = model.createIfcDirection((0.0, 0.0, 1.0))
        place = model.createIfcAxis2Placement3D(point(*origin), up, model.createIfcDirection(across))
        return model.createIfcExtrudedAreaSolid(profile, place, up, length)

    corners = [point(*at) for at in ((2320, -80), (2660, -80), (2660, 111), (2320, 111))]
    outline = model.createIfcArbitraryClosedProfileDef("AREA", None, model.createIfcPolyline(corners + corners[:1]))
    solid = swept(outline, (0, 0, -6), (1.0, 0.0, 0.0), 12.0)
    turned = (np.array([-0.5, 0.3, 0]) / math.hypot(0.5, 0.3)).tolist()
    for y in (-35, 55):
        drill = swept(model.createIfcCircleProfileDef("AREA", None, None, 11.0), (2600, y, -30), turned, 60.0)
        solid = model.createIfcBooleanResult("DIFFERENCE", solid, drill)
    model.by_type("IfcPlate")[0].Representation.Representations[0].Items = [solid]
    model.write(path)

    (part,) = design_input(path, Options()).job.parts
    faces, edges = 2 * (340 * 191 - 2 * math.pi * 11**2), 12 * (2 * (340 + 191) + 2 * math.pi * 22)
    assert part.solid.area == pytest.approx(faces + edges, rel=0.001)
    assert [round(hole.diameter) for hole in part.holes] == [22, 22]
