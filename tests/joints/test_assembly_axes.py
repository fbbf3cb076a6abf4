"""An assembly's axes follow its main part exactly, however the kernel has meshed its root radii."""

import ezdxf
import ifcopenshell
import pytest
from ifc_writer import Model, Piece, Tube, i_section, rectangle

import weldbim
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options


@pytest.mark.parametrize("axis", [(1, 0, 0), (0.6, 0.8, 0)])
def test_a_beam_coped_top_and_bottom_is_drawn_level(tmp_path, axis):
    across = (-axis[1], axis[0], 0)

    def at(along, up=0.0):
        return (along * axis[0], along * axis[1], up)

    copes = [Piece("", rectangle(200, 70), 130, at(3880, 150), axis, across)]
    copes += [Piece("", rectangle(200, 60), 100, at(3910, -150), axis, across)]
    beam = Piece("b1", i_section(300, 150, 7, 11), 4000, at(0), axis, across, ifc_class="IfcBeam", openings=copes)
    path = Model([beam, Piece("p1", rectangle(180, 400), 15, at(-15), axis, across)]).write(tmp_path / "beam.ifc")
    model = ifcopenshell.open(path)
    (element,) = model.by_type("IfcBeam")
    solid = element.Representation.Representations[0].Items[0]
    solid.SweptArea = model.createIfcIShapeProfileDef("AREA", "IPE300", None, 150.0, 300.0, 7.0, 11.0, 15.0)
    model.write(path)

    weldbim.detail(path, tmp_path / "out")
    (sheet,) = (tmp_path / "out/sheets").iterdir()
    figures = {one.dxf.text for one in ezdxf.readfile(sheet).query("DIMENSION")}
    of_copes, of_plate, of_beam = {"120", "35", "90", "30"}, {"15", "50", "180", "400"}, {"72", "150", "300", "4000"}
    assert of_copes <= figures <= of_copes | of_plate | of_beam | {"4015"}


def test_a_tube_that_is_slotted_at_one_end_is_drawn_level(write_ifc, tmp_path):
    along, across = (1, 0, 0), (0, 1, 0)
    slot = Piece("", rectangle(12, 160), 155, (-5, 0, 0), along, across)
    tube = Piece("t1", Tube(114.3, 5), 3500, (0, 0, 0), along, across, ifc_class="IfcMember", openings=[slot])
    gusset = Piece("g1", rectangle(12, 180), 320, (-170, 0, 0), along, across)
    job = design_input(write_ifc([tube, gusset]), Options()).job
    assert job.assemblies[0].instances[0].frame.axes[0] == pytest.approx(along, abs=1e-6)
