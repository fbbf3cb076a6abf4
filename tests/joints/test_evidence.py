"""Touching is not welded."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from ifc_writer import BoltGroup, Piece, Tube, i_section

from tests import scenes
from tests.scenes import X, Y, Z, lengths, welds_of


def reasons(data):
    return " ".join(entry["reason"] for entry in data["review"])


@pytest.mark.parametrize("assembly", ["A", "B", None])
def test_bolted_parts_get_no_weld_and_no_review(found, assembly):
    base, flat = scenes.lap()
    pieces = [replace(base, assembly=assembly and "A"), replace(flat, assembly=assembly)]
    data = found(pieces, bolts=[BoltGroup([(100, 0, 10), (160, 0, 10)], -Z, 50)])
    assert not data["joints"]
    assert not data["review"]


def test_a_bolt_through_one_part_does_not_stop_its_weld(found):
    assert lengths(found(scenes.tee(), bolts=[BoltGroup([(0, 25, 30)], -Z, 70)])) == [200, 200]


def test_separate_assemblies_are_listed_for_review(found):
    data = found([scenes.base(), scenes.stem(assembly="B")])
    assert not data["joints"]
    assert set(data["review"][0]["parts"]) == {part["id"] for part in data["parts"]}


@pytest.mark.parametrize(("gap", "count"), [(2, 2), (2.5, 0), (15, 0)])
def test_parts_apart_are_not_welded_and_are_reported_loose(found, gap, count):
    data = found(scenes.tee(gap=gap))
    assert len(welds_of(data)) == count
    assert ("No weld or bolt holds" in reasons(data)) == (count == 0)


@pytest.mark.parametrize("material", ["CONCRETE/C30/37", "Timber GL24", "STEEL/NEOPRENE", "Aluminium 6061", "Beton"])
def test_nothing_is_welded_to_other_materials(found, material):
    data = found([scenes.base(material=material), scenes.stem()])
    assert not data["joints"]
    assert [part["mark"] for part in data["parts"]] == ["stem"]


def test_without_assemblies_welds_are_assumed_and_say_so(found):
    data = found([scenes.base(assembly=None), scenes.stem(assembly=None)])
    assert lengths(data) == [200, 200]
    assert "assumed" in data["joints"][0]["notes"][0]
    assert {part["assembly"] for part in data["parts"]} == {"A1"}


def test_without_assemblies_or_bolts_holes_in_line_mean_bolted(found):
    hole = shapely.Point(120, 0).buffer(11, quad_segs=6)
    data = found([replace(piece, assembly=None, profile=piece.profile.difference(hole)) for piece in scenes.lap()])
    assert not data["joints"]
    assert "holes in line" in reasons(data)


def test_members_that_run_through_each_other_get_no_weld(found):
    section = i_section(300, 150, 7, 11)
    data = found([Piece("column", section, 3000), Piece("beam", section, 3000, (0, 0, 1500), Y, X)])
    assert not data["joints"]
    assert "not cut to fit" in reasons(data)


def test_nuts_and_washers_are_listed_and_not_welded(found):
    hexagon = shapely.Polygon([(17 * np.cos(turn), 17 * np.sin(turn)) for turn in np.arange(6) * np.pi / 3])
    nut, washer = Piece("n", hexagon, 16, (80, 80, 0), ifc_class="IfcBeam"), Piece("w", Tube(37, 8), 3, (-80, 80, 0))
    data = found([*scenes.tee(), nut, washer])
    assert len(data["joints"]) == 1
    assert {part["mark"] for part in data["parts"] if part["hardware"]} == {"n", "w"}


def test_a_plate_named_like_hardware_is_still_welded(found):
    assert lengths(found([scenes.base(name="ANCHOR PLATE"), scenes.stem(name="BOLT RING")])) == [200, 200]


def handed(mark, hand=1, shift=0, at=60):
    """A tee with a rib in one quarter, so that its mirror image is another piece."""
    rib = Piece("rib", shapely.box(at, hand * 40, at + 10, hand * 140), 80)
    pieces = [*scenes.tee(), rib]
    return [replace(piece, assembly=mark, origin=np.add(piece.origin, (shift, 0, 0))) for piece in pieces]


def test_like_assemblies_share_weld_marks_and_others_do_not(found):
    turned = [replace(piece, across=Y) for piece in handed("B2", shift=1000)]
    data = found([*handed("B1"), *turned, *handed("B1#2", hand=-1, shift=2000), *handed("B4", shift=3000, at=62)])
    sheets = {}
    for joint in data["joints"]:
        sheets.setdefault(joint["sheet"], []).extend(weld["mark"] for weld in joint["welds"])
    assert {sheet: (len(marks), len(set(marks))) for sheet, marks in sheets.items()} == {
        "B1": (8, 4),
        "B1.2": (4, 4),
        "B4": (4, 4),
    }
    middles = {tuple(np.mean(weld["path"], axis=0).round()) for weld in welds_of(data)}
    assert {(0, 5, 0), (1005, 0, 0), (995, 0, 0), (2000, -5, 0)} <= middles
