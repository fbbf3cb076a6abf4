"""What the symbols of typed joints say, in each style."""

import pytest

import weldbim
from tests.joint_files import joint_text
from tests.red_pen import Drawing

RUNS = {"kind": "bracket", "depth": 440, "eccentricity": 100, "leg": 5, "intermittent": {"length": 40, "pitch": 100}}
PARTIAL = {"kind": "butt", "weld": "v", "width": 200, "thickness": 20, "throat": 10}
PLUGS = {"weld": "plug", "circles": [{"centre": [x, 0], "diameter": 40} for x in (0, 160, 320)]}
SLOTS = {"weld": "slot", "slots": [{"centre": [x, 0], "length": 80, "width": 40} for x in (0, 200)]}
US = {"code": "aisc360", "units": "us", "kind": "bracket", "thickness": 0.75, "depth": 18.5, "eccentricity": 4}


@pytest.fixture
def drawn(tmp_path):
    def draw(keys, style):
        (tmp_path / "joint.toml").write_text(joint_text(**keys))
        weldbim.detail(tmp_path / "joint.toml", tmp_path, symbols=style)
        return Drawing(tmp_path / "sheets" / "J1.dxf")

    return draw


@pytest.mark.parametrize(
    ("keys", "style", "figures"),
    [
        (RUNS, "iso", {"z5", "5×50", "(50)"}),
        (RUNS, "aws", {"5", "50-100", "(5)"}),
        (RUNS, "is813", {"5", "50", "(50)"}),
        (
            RUNS | {"intermittent": {"length": 40, "pitch": 100, "staggered": True}},
            "is813",
            {"5", "50", "(50) 50", "(50)"},
        ),
        (RUNS | {"intermittent": None, "leg": None, "throat": 5}, "iso-b", {"a5"}),
        (RUNS | {"intermittent": None, "leg": None, "throat": 5}, "aws", {"8"}),
        (PARTIAL, "iso", {"s10", "60°"}),
        (PARTIAL | {"code": "en1993"}, "aws", {"12(10)", "60°"}),
        (PARTIAL | {"throat": None, "contour": "flat", "finish": "G"}, "aws", {"2", "60°", "G"}),
        (PLUGS, "iso", {"d40", "3", "(160)"}),
        (PLUGS, "aws", {"Ø40", "160", "(3)"}),
        (SLOTS, "iso", {"c40", "2×80", "(120)"}),
        (SLOTS, "aws", {"40", "80-200", "(2)"}),
        (US | {"leg": "5/16"}, None, {"5/16"}),
        (US | {"leg": "8 mm"}, None, {"3/8"}),
    ],
)
def test_a_symbols_figures(drawn, keys, style, figures):
    (symbol,) = drawn(keys, style).symbols
    assert {text.dxf.text for text in symbol.attribs if not text.dxf.tag.startswith(("TAIL", "MARKS"))} == figures


def test_a_us_job_is_dimensioned_in_feet_and_inches_on_us_paper(drawn):
    drawing = drawn(US | {"leg": 0.25}, None)
    assert "1'-6 1/2\"" in {text for text, _, _ in drawing.texts}
    assert drawing.title["PAPER"] == "ANSI B"


@pytest.mark.parametrize(
    ("keys", "circles"),
    [({"kind": "pipe", "diameter": 100, "leg": 6}, 1), ({"kind": "lap", "width": 80, "overlap": 90, "leg": 6}, 0)],
)
def test_all_round_is_used_only_where_the_weld_goes_all_round(drawn, keys, circles):
    assert (
        sum(part.dxftype() == "CIRCLE" for symbol in drawn(keys, "iso").symbols for part in symbol.virtual_entities())
        == circles
    )


def test_a_failing_weld_is_plain_to_see(drawn):
    drawing = drawn(RUNS | {"force": 900}, "iso")
    assert drawing.title["STATUS"] == "FAIL: DO NOT BUILD"
    assert "FAILS" in {text.dxf.text for text in drawing.symbols[0].attribs}
    assert drawing.document.layers.get("WELD-FAIL").color == 1
    assert any(layer == "WELD-FAIL" and owner is drawing.symbols[0] for _, layer, owner in drawing.lines)


def test_a_groove_has_its_preparation_dimensioned(drawn):
    drawing = drawn(
        {
            "kind": "butt",
            "weld": "u",
            "width": 200,
            "thickness": 30,
            "groove": {"double": False, "root_face": 4, "gap": 1.5},
        },
        "iso",
    )
    assert {30, 26, 4, 1.5} <= {printed for printed, _ in drawing.dimensions()}
    assert {"20°", "R6 AT THE ROOT"} <= {text for text, _, _ in drawing.texts}


@pytest.mark.parametrize("style", ["iso", "aws", "is813"])
def test_runs_that_stop_short_of_the_ends_say_where_they_start(drawn, style):
    """Three runs of 50 at 100 take 250 of the 450 that is laid."""
    (symbol,) = drawn(RUNS | {"intermittent": {"length": 40, "pitch": 100, "count": 3}}, style).symbols
    assert "3 RUNS, 100 FROM THE END" in {text.dxf.text for text in symbol.attribs}
