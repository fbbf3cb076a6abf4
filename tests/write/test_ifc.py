"""Welds written back to IFC."""

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest
from ifc_writer import Piece, Tube
from ifcopenshell.util.element import get_container, get_psets

import weldbim
from tests import scenes

INTERMITTENT = "[[override]]\nparts = 'stem'\nleg = 6\nsite = true\nintermittent = { length = 40, pitch = 110 }"


def described(data):
    return sorted(
        (
            weld["mark"],
            weld["type"],
            weld["leg"],
            round(weld["throat"], 2),
            round(weld["length"]),
            weld["site"],
            *joint["parts"],
            str(weld["preparation"]),
            *np.round(weld["opens_towards"], 1),
        )
        for joint in data["joints"]
        for weld in joint["welds"]
    )


def schema_errors(path, rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(path), log, express_rules=rules)
    return len(log.statements)


@pytest.mark.parametrize(
    ("pieces", "options", "settings"),
    [
        (scenes.end_plate(radius=12), {"schema": "IFC2X3", "unit": "inch"}, ""),
        (scenes.stiffened(), {"schema": "IFC4X3", "unit": "m", "turn": scenes.turned(4), "shift": (6e8, 0, 0)}, ""),
        (scenes.tube(radius=12), {}, ""),
        (scenes.pipe(), {}, ""),
        (scenes.lap(), {}, ""),
        ([scenes.base(), Piece("bar", Tube(20), 300, (-150, 0, 10), scenes.X, scenes.Y)], {}, ""),
        (scenes.butt(), {}, ""),
        (scenes.butt(30, 30), {}, ""),
        (scenes.tee(lean=45), {}, ""),
        (scenes.saddle((45,)), {}, ""),
        (scenes.tee(length=380), {}, INTERMITTENT),
        (scenes.tee(length=380), {"schema": "IFC4X3"}, INTERMITTENT),
    ],
)
def test_it_reads_back_to_the_same_welds(write_ifc, tmp_path, pieces, options, settings):
    source, first, second = write_ifc(pieces, **options), tmp_path / "first.ifc", tmp_path / "second.ifc"
    (tmp_path / "office.toml").write_text(f"#\n{settings}")
    data = weldbim.check(source, ifc_out=first, settings=tmp_path / "office.toml").data
    again = weldbim.check(first, ifc_out=second).data
    assert described(again) == described(data)
    assert again["review"] == data["review"]
    files = [ifcopenshell.open(path) for path in (first, second)]
    ids = [sorted(weld.GlobalId for weld in file.by_type("IfcFastener")) for file in files]
    assert ids[0] == ids[1]
    assert len(set(ids[0])) == len(scenes.welds_of(data))
    assert len(list(files[0])) == len(list(files[1]))
    assert schema_errors(first) == schema_errors(second) == schema_errors(source)


def test_each_weld_has_a_body_its_sets_and_its_parts(write_ifc, tmp_path):
    source, copy = write_ifc(scenes.tee()), tmp_path / "welded.ifc"
    (tmp_path / "f.csv").write_text("part,case,N [kN]\nstem,ULS,200")
    (joint,) = weldbim.check(source, loads=tmp_path / "f.csv", ifc_out=copy).data["joints"]
    kept = iter(copy.read_text().splitlines())
    assert all(line in kept for line in source.read_text().splitlines())
    file = ifcopenshell.open(copy)
    assert len(file.by_type("IfcFastener")) == 2
    for weld in file.by_type("IfcFastener"):
        sets, (relation,) = get_psets(weld), weld.IsConnectionRealization
        assert [sets["Pset_FastenerWeld"][name] for name in ("Type1", "z", "a")] == ["fillet", 5, 3.5]
        assert [sets["Weldbim_Weld"][name] for name in ("Status", "Utilisation")] == ["pass", joint["utilisation"]]
        assert [relation.RelatedElement.GlobalId, relation.RelatingElement.GlobalId] == joint["parts"]
        assert get_container(weld).Name == "Site"
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), weld)
        corners = 1000 * np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]
        assert np.linalg.det(corners).sum() / 6 == pytest.approx(200 * 5 * 5 / 2)
    assert schema_errors(copy, rules=True) == schema_errors(source, rules=True)


def test_the_input_is_never_replaced(write_ifc):
    source = write_ifc(scenes.tee())
    before = source.read_bytes()
    with pytest.raises(weldbim.InputError, match="it is an input"):
        weldbim.check(source, ifc_out=source)
    assert source.read_bytes() == before


@pytest.mark.parametrize("name", ["tekla2024_roof_assembly_welds", "sds2_aisc_sculpture_brep", "tekla12_steelplates"])
@pytest.mark.slow
def test_real_models_read_back(real_files, tmp_path, name):
    source, first, second = real_files / "models" / f"{name}.ifc", tmp_path / "first.ifc", tmp_path / "second.ifc"
    data = weldbim.check(source, ifc_out=first).data
    assert described(weldbim.check(first, ifc_out=second).data) == described(data)
    assert len(list(ifcopenshell.open(first))) == len(list(ifcopenshell.open(second)))
    assert schema_errors(first) == schema_errors(source)
