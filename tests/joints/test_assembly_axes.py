"""An assembly's axes follow its main part exactly, however the kernel has meshed its root radii."""

import ezdxf
import ifcopenshell
import pytest
from ifc_writer import Model, Piece, i_section, rectangle

import weldbim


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
