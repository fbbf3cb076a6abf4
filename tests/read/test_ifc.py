import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from ifc_writer import BoltGroup, Piece, Tube, rectangle

import weldbim
from tests import scenes
from tests.scenes import Z, lengths
from weldbim.joints.bolts import drill
from weldbim.model.settings import Settings
from weldbim.model.steel import GRADES
from weldbim.read.ifc import read_ifc


@pytest.fixture
def text(write_ifc):
    return write_ifc(scenes.tee()).read_text()


def test_parts_carry_their_labels(found):
    base, beam = scenes.end_plate()
    beam = replace(beam, section="ISMB300", material="STEEL/S355J2+N", name="BEAM", assembly="B3")
    plate, member = found([replace(base, assembly="B3"), beam])["parts"]
    assert [member[key] for key in ("name", "mark", "assembly", "profile", "grade")] == [
        "BEAM",
        "beam",
        "B3",
        "ISMB300",
        "S355",
    ]
    assert (plate["thickness"], plate["grade_assumed"]) == (20, False)


@pytest.mark.parametrize("material", ["Steel", "Metal - Steel", None])
def test_an_unknown_grade_takes_the_default_and_is_flagged(found, material):
    data = found([scenes.base(), scenes.stem(material=material)])
    assert (data["parts"][1]["grade"], data["parts"][1]["grade_assumed"]) == ("E250", True)
    assert "E250 is assumed" in data["joints"][0]["notes"][0]
    assert "E250 is assumed" in data["notices"][0]


def test_a_stout_part_with_no_material_is_not_taken_for_steel(found):
    data = found([scenes.base(thickness=400, material=None, ifc_class="IfcColumn"), scenes.stem()])
    assert not data["joints"]
    assert "too stout" in data["skipped"][0]["reason"]


def test_openings_are_cut(found):
    notch = Piece("", rectangle(60, 50), 40, (0, 0, -10))
    assert lengths(found([scenes.base(), scenes.stem(openings=[notch])])) == [70] * 4


def test_bolts_give_holes_where_the_model_cuts_none(write_ifc):
    drilled = scenes.base(openings=[Piece("", Tube(26), 100, (-100, -100, -50))])
    structure = read_ifc(
        write_ifc([drilled], bolts=[BoltGroup([(100, 100, 0), (-100, -100, 0)], -Z, 50)], unit="inch"),
        Settings(),
        GRADES["E250"],
    )
    assert [bolt.diameter for bolt in structure.bolts] == pytest.approx([20, 20])
    (part,) = drill(structure.parts, structure.bolts)
    holes = sorted((round(hole.diameter), hole.cut, *hole.ends.mean(axis=0).round()) for hole in part.holes)
    assert holes == [(22, False, 100, 100, -10), (26, True, -100, -100, -10)]


@pytest.mark.parametrize("lost", ["IFCEXTRUDEDAREASOLID", "IFCLOCALPLACEMENT", "IFCPRODUCTDEFINITIONSHAPE"])
def test_a_part_whose_shape_or_place_is_lost_is_skipped(tmp_path, text, lost):
    last = re.findall(rf"#\d+={lost}.*\n", text)[-1]
    (tmp_path / "lost.ifc").write_text(text.replace(last, ""))
    data = weldbim.check(tmp_path / "lost.ifc").data
    assert [part["mark"] for part in data["parts"]] == ["base"]
    assert len(data["skipped"]) == 1
    assert f"'{data['skipped'][0]['id']}'" in text


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[: len(text) // 2], "truncated"),
        (lambda text: "", "empty"),
        (lambda text: "part,length\nb1,200\n", "not an IFC file"),
        (lambda text: text.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'"), "AUTOMOTIVE_DESIGN"),
        (lambda text: text.replace(".LENGTHUNIT.", ".AREAUNIT."), "no length unit"),
        (lambda text: re.sub(r"DATA;.*ENDSEC", "DATA;\nnonsense\nENDSEC", text, flags=re.S), "damaged"),
        (lambda text: "PK\x03\x04 and no more", "archive"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_cause(tmp_path, text, spoil, cause):
    (tmp_path / "bad.ifc").write_text(spoil(text))
    with pytest.raises(weldbim.InputError, match=rf"bad\.ifc: .*{cause}"):
        weldbim.check(tmp_path / "bad.ifc")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
def test_a_file_is_read_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "MODEL.IFC").write_text(text.replace("'PLATE'", "'Träger'"), encoding=encoding, newline="\r\n")
    data = weldbim.check(tmp_path / "MODEL.IFC").data
    assert (data["parts"][0]["name"], lengths(data)) == ("Träger", [200, 200])


@pytest.mark.parametrize("schema", ["IFC4X1", "IFC4X2", "IFC4X3", "IFC4X3_ADD2"])
def test_later_schema_names_are_read(tmp_path, text, schema):
    (tmp_path / "later.ifc").write_text(text.replace("'IFC4'", f"'{schema}'"))
    assert lengths(weldbim.check(tmp_path / "later.ifc").data) == [200, 200]


def test_a_zipped_model_is_read(tmp_path, text):
    with zipfile.ZipFile(tmp_path / "model.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("inner/model.ifc", text)
    assert lengths(weldbim.check(tmp_path / "model.ifczip").data) == [200, 200]


def test_a_mirrored_mapped_item_is_not_inside_out(write_ifc):
    structure = read_ifc(write_ifc(scenes.tee(), turn=np.diag([-1, 1, 1])), Settings(), GRADES["E250"])
    assert [part.solid.volume for part in structure.parts] == pytest.approx([400 * 400 * 20, 200 * 10 * 150])
