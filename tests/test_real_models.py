"""Other people's exports, from the model to the saved sheets."""

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_psets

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
@pytest.mark.slow
def test_every_weld_is_called_out_on_a_clean_sheet(real_files, tmp_path, name):
    data = weldbim.detail(real_files / "models" / f"{name}.ifc", tmp_path).data
    assert review(tmp_path, data) == []
    assert all("too stout" in entry["reason"] for entry in data["skipped"])  # concrete that has no material
    parts = {part["id"]: part for part in data["parts"]}
    for joint in data["joints"]:
        first, second = (parts[part_id] for part_id in joint["parts"])
        assert joint["welds"]
        assert first["assembly"] == second["assembly"]
        assert not first["hardware"]


def test_a_model_with_no_steel_says_so(real_files):
    result = weldbim.check(real_files / "models" / "nosteel_ifcopenhouse.ifc")
    assert not result.data["joints"]
    assert "no steel" in result.summary


def test_the_geometry_finds_every_pair_that_the_modeller_welded(real_files, tmp_path):
    model = ifcopenshell.open(real_files / "models" / "tekla2024_roof_assembly_welds.ifc")
    welded = set()
    for relation in model.by_type("IfcRelConnectsWithRealizingElements"):
        welded.add(frozenset((relation.RelatingElement.GlobalId, relation.RelatedElement.GlobalId)))
        model.remove(relation)
    for weld in model.by_type("IfcFastener", include_subtypes=False):
        model.remove(weld)
    model.write(tmp_path / "bare.ifc")
    assert len(welded) == 9
    assert welded <= {frozenset(joint["parts"]) for joint in weldbim.check(tmp_path / "bare.ifc").data["joints"]}


def test_the_modellers_13_welds_come_through_with_their_sizes(real_files):
    path = real_files / "models" / "tekla2024_roof_assembly_welds.ifc"
    model, data = ifcopenshell.open(path), weldbim.check(path).data
    throats = {frozenset(joint["parts"]): {weld["throat"] for weld in joint["welds"]} for joint in data["joints"]}
    relations = model.by_type("IfcRelConnectsWithRealizingElements")
    welds = [(weld, relation) for relation in relations for weld in relation.RealizingElements]
    assert (len(welds), len(throats)) == (13, 9)
    for weld, relation in welds:
        size = get_psets(weld)["Schweissnaht"]["Größe über Linie"]
        assert throats[frozenset((relation.RelatingElement.GlobalId, relation.RelatedElement.GlobalId))] == {size}
    assert not any("no joint" in entry["reason"] for entry in data["review"])


def test_welds_to_rubber_are_reported_and_not_drawn(real_files):
    data = weldbim.check(real_files / "models" / "tekla20_precast_balconies_embeds_welds.ifc").data
    assert [entry["count"] for entry in data["review"] if "RUBBER" in entry["reason"]] == [10]
    assert not data["joints"]
