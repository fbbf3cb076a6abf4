"""The add-on in a FreeCAD with no window. inside/headless.py builds the documents."""

import math
import shutil

import numpy as np
import pytest

import weldbim
from tests.freecad.host import run_in_freecad


def welds_of(data):
    return [weld for joint in data["joints"] for weld in joint["welds"]]


def middles(welds):
    return sorted(tuple(np.mean(weld["path"], axis=0).round().tolist()) for weld in welds)


# One test has all the checks of a start of FreeCAD, so that no worker of pytest starts it again.
def test_documents_as_users_have_them(tmp_path_factory):
    folder = tmp_path_factory.mktemp("with spaces")
    seen = run_in_freecad("headless", folder)
    whole, changes = seen["everything"], seen["changes"]
    every_solid_is_welded_once_where_it_lies(whole["whole"])
    labels_and_materials_are_read(whole["whole"], whole["notices"])
    solids_have_their_size_and_side(whole["whole"], whole["solids"])
    a_new_run_replaces_the_welds_in_one_step(whole)
    assert [path.name for path in folder.glob("*/sheets/*.dxf")] == ["B1.dxf"]
    assert not (folder / "all kinds_drawings").exists()  # since only a selection was drawn
    the_command_line_gives_the_same_result(changes, folder / "job ü 1")
    refusals_keep_the_welds(changes, folder / "job ü 1")


def test_a_native_ifc_document_is_checked_as_its_file_is(tmp_path, portal):
    shutil.copy(portal, tmp_path / "portal.ifc")
    seen = run_in_freecad("native", tmp_path)
    if "data" not in seen:
        pytest.skip("native IFC needs FreeCAD 1.0 or later, with ifcopenshell")
    assert seen["data"]["joints"] == weldbim.check(portal).data["joints"]
    assert seen["solids"] == len(welds_of(seen["data"]))


def every_solid_is_welded_once_where_it_lies(data):
    tees = [(2000, 1000), *((x, y) for x in (0, 1000) for y in (2000, 3000))]  # a link, and two arrays of links
    tees += [(0, 4000), (1000, 4000), (2000, 4000), (0, 5000)]  # a cut, a body, a compound and a STEP file
    tees += [(x, y) for x in (1000, 2000) for y in (5000, 5200)]  # Draft arrays
    expected = [(x + 100, y + face, 20) for x, y in tees for face in (95, 105)]
    expected += [(1000 - face, 1100, 20) for face in (95, 105)]  # turned a quarter round, in two containers
    assert middles(weld for weld in welds_of(data) if weld["path"][0][1] < 6000) == sorted(expected)
    column, tube = ([one for one in data["joints"] if one["sheet"] == mark] for mark in ("C1", "T1"))
    assert [(one["connection"], len(one["welds"])) for one in column] == [("base plate", 8)]
    assert sum(weld["length"] for weld in column[0]["welds"]) == pytest.approx(2 * 150 + 2 * (150 - 7) + 2 * 278)
    assert "L1" not in {joint["sheet"] for joint in data["joints"]}  # which is bolted
    (ring,) = tube[0]["welds"]
    assert (ring["all_round"], ring["length"]) == (True, pytest.approx(math.pi * 114.3, abs=1))


def labels_and_materials_are_read(data, notices):
    parts = {part["mark"]: part for part in data["parts"]}
    for mark in ("Plate001", "Ребро 'A' \\ 板"):
        assert (parts[mark]["assembly"], parts[mark]["grade"]) == ("F1", "S355")
    assert (parts["c1"]["grade"], parts["tube"]["profile"], parts["Body"]["assembly"]) == ("S275", "CHS114.3x6", "F2")
    assert {"compound web", "imported.1", "imported.2", "rib1000", "rib2000"} <= parts.keys()
    assert not {"pad", "packer", "spare", "drill", "profile"} & parts.keys()
    assert (len(data["not_steel"]), data["review"]) == (1, [])
    assert notices[0] == "Hidden, and so left out: spare."


def solids_have_their_size_and_side(data, solids):
    for weld, solid in zip(welds_of(data), solids, strict=True):
        assert (solid["mark"], solid["type"], solid["valid"]) == (weld["mark"], weld["type"], True)
        assert (solid["size"], solid["utilisation"]) == (weld["leg"] or weld["throat"], "unchecked")
        if weld["leg"] and len(weld["path"]) == 2:
            assert solid["volume"] == pytest.approx(weld["leg"] ** 2 / 2 * weld["length"], rel=1e-3)
            middle = np.mean(weld["path"], axis=0) + np.array(weld["opens_towards"]) * weld["leg"] / math.sqrt(2)
            assert solid["centre"] == pytest.approx(middle, abs=0.01)


def a_new_run_replaces_the_welds_in_one_step(whole):
    (joint,) = whole["some"]["joints"]
    assert joint["parts"] in [one["parts"] for one in whole["whole"]["joints"]]  # though the file now has a name
    assert (whole["untouched"], whole["after_second"], whole["after_undo"]) == (True, 2, whole["solids"])


def the_command_line_gives_the_same_result(changes, job):
    assert weldbim.check(job / "my tee_steel.ifc", loads=job / "forces.csv").data == changes["check"]
    for data in (changes["check"], changes["detail"]):
        assert [weld["path"][0][1] for weld in welds_of(data) if weld["leg"] == 9] == [105]
        assert (data["code"], len(welds_of(data))) == ("en1993", 2)
    assert changes["solids"][0]["utilisation"] == changes["check"]["joints"][0]["utilisation"] > 0
    assert (job / "my tee_drawings" / "drawings.pdf").is_file()


def refusals_keep_the_welds(changes, job):
    assert "has no visible solid" in changes["empty"]
    assert "has not been saved" in changes["unsaved"]
    assert changes["bad_settings"] == f"{job / 'weldbim.toml'}: the key 'cod' is not known. Did you mean 'code'?"
    assert changes["kept"] == changes["solids"]
    assert "Rename or move this file" in changes["in_the_way"]
    assert (job / "other_steel.ifc").read_text() == "theirs"
