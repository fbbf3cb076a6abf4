"""Real messages, each with a count of one and with a greater one."""

from dataclasses import replace

import pytest

import weldbim
from tests import scenes
from tests.joint_files import joint_text
from tests.red_pen import Drawing


@pytest.mark.parametrize(
    ("count", "words"),
    [
        (1, "1 part has no known grade; E250 is assumed for it."),
        (2, "2 parts have no known grade; E250 is assumed for them."),
    ],
)
def test_parts_with_no_grade(found, count, words):
    pieces = [replace(one, material="STEEL") if number < count else one for number, one in enumerate(scenes.tee())]
    assert words in found(pieces)["notices"]


@pytest.mark.parametrize(("count", "words"), [(1, "(1 row)"), (2, "(2 rows)")])
def test_rows_of_forces(checked, count, words):
    table = "part,end,case,N [kN]\n" + "".join(f"beam,start,ULS{case},10\n" for case in range(count))
    assert any(words in notice for notice in checked(scenes.cantilever(), table)["notices"])


def sheet_text(folder, **keys):
    (folder / "joint.toml").write_text(joint_text(**keys), encoding="utf-8")
    weldbim.detail(folder / "joint.toml", folder / "out")
    document = Drawing(folder / "out" / "sheets" / "J1.dxf").document
    return " ".join(entity.dxf.text for entity in document.entitydb.values() if entity.dxftype() in ("TEXT", "ATTRIB"))


@pytest.mark.parametrize(("count", "words"), [(1, "W1 FAILS: "), (2, "W1-W2 FAIL: ")])
def test_the_note_on_welds_that_fail(tmp_path, count, words):
    lines = [[[0, 0], [0, 100]], [[100, 0], [100, 100]]][:count]
    assert words in sheet_text(tmp_path, lines=lines, leg=5, load={"force": [0, 900, 0]})
