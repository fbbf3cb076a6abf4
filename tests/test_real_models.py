"""Other people's exports, from the model to the saved sheets."""

import ifcopenshell
import pytest

import weldbim
from tests.red_pen import review

MODELS = [
    "tekla18_schependomlaan_steel",
    "sds2_aisc_sculpture_brep",
    "tekla2019i_mixed_precast_steel",
    "archicad18_schependomlaan_steel",
    "revit2021_steel_frame",
    "tekla12_steelplates",
    "tekla2024_roof_assembly_welds",
    "tekla20_frame",
    "tekla20_precast_balconies_embeds_welds",
]


@pytest.mark.parametrize("name", MODELS)
def test_every_weld_is_called_out_on_a_clean_sheet(shared, tmp_path, name):
    data = weldbim.detail(shared / "models" / f"{name}.ifc", tmp_path).data
    assert review(tmp_path, data) == []
    assert not data["skipped"]
    parts = {part["id"]: part for part in data["parts"]}
    for joint in data["joints"]:
        first, second = (parts[part_id] for part_id in joint["parts"])
        assert joint["welds"]
        assert first["assembly"] == second["assembly"]
        assert not first["hardware"]


def test_a_model_with_no_steel_says_so(shared):
    result = weldbim.check(shared / "models" / "nosteel_ifcopenhouse.ifc")
    assert not result.data["joints"]
    assert "no steel" in result.summary


def test_the_geometry_finds_every_pair_that_the_modeller_welded(shared, tmp_path):
    model = ifcopenshell.open(shared / "models" / "tekla2024_roof_assembly_welds.ifc")
    welded = set()
    for relation in model.by_type("IfcRelConnectsWithRealizingElements"):
        welded.add(frozenset((relation.RelatingElement.GlobalId, relation.RelatedElement.GlobalId)))
        model.remove(relation)
    for weld in model.by_type("IfcFastener", include_subtypes=False):
        model.remove(weld)
    model.write(tmp_path / "bare.ifc")
    assert len(welded) == 9
    assert welded <= {frozenset(joint["parts"]) for joint in weldbim.check(tmp_path / "bare.ifc").data["joints"]}
