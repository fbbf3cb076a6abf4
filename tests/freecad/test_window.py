"""The workbench in a real window. inside/window.py presses its buttons."""

import tomllib

from tests.freecad.host import run_in_freecad


def colour_name(weld):
    red, green, _ = weld["colour"]
    return {(True, False): "red", (False, True): "green", (True, True): "amber"}[red > 0.5, green > 0.5]


def test_from_the_first_check_to_the_drawings(tmp_path):
    seen = run_in_freecad("window", tmp_path, window=True)
    assert "Traceback" not in seen["printed"]
    assert "has not been saved" in seen["unsaved"]
    assert seen["stages"]
    assert ([colour_name(weld) for weld in seen["first"]], seen["steps"]) == (["amber"] * 2, 1)
    assert [row[2] for row in seen["joints"]] == ["unchecked"]

    # A click selects and zooms, and a click on the model finds the row.
    assert ([label[:4] for label in seen["picked"]], seen["height"], seen["found"]) == (["A1-W"] * 2, 500, [0, 1])
    assert seen["lit"] == ["b plate", "b web"]

    assert (
        sorted((weld["y"] > 1000, weld["site"]) for weld in seen["added"]) == [(False, False)] * 2 + [(True, True)] * 2
    )
    assert [weld["size"] for weld in seen["changed"]].count(9) == 1
    assert len(seen["changes"]) == 2
    assert (seen["undone"][0], len(seen["undone"][1])) == (seen["added"], 2)
    assert "What is under Changes still holds" in seen["undone"][2]
    assert seen["cancelled"] == ["Cancelled. The welds are as they were.", seen["added"]]
    assert ("The default grade 'cheese' is not known" in seen["refused"][0], seen["refused"][1]) == (
        True,
        seen["added"],
    )
    assert tomllib.loads((tmp_path / "weldbim.toml").read_text())["default_grade"] == "S275"

    assert {(weld["y"] > 1000, colour_name(weld)) for weld in seen["loaded"]} == {(False, "green"), (True, "red")}
    assert [row[2][:4] for row in seen["worst_first"]] == ["fail", "pass"]
    assert ["Sheet A1", "A1.dxf"] in seen["sheets"]
    assert seen["opened"] == str(tmp_path / "tees_drawings" / "drawings.pdf")
    assert ([weld["y"] < 1000 for weld in seen["selection"]], seen["closed"]) == ([True] * 2, [])
