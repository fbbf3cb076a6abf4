"""The steel beside a weld, against the section properties of the part."""

import math

import pytest

from tests.joint_files import check, solve

YIELD = "Yield of the attached part"


@pytest.mark.parametrize("weld", [{"leg": 8}, {"weld": "bevel"}])
@pytest.mark.parametrize(
    ("code", "title", "modulus", "stress"),
    [
        ("is800", YIELD, 200 * 10**2 / 4, 250 / 1.1),
        ("is816", "Direct stress in the attached part", 200 * 10**2 / 6, 165),
    ],
)
def test_a_plate_that_is_welded_on_both_faces_is_checked_about_its_weak_axis(weld, code, title, modulus, stress):
    lines = [[[-100, 5], [100, 5]], [[-100, -5], [100, -5]]]
    joint = solve(code=code, form="tee", thickness=[10, 16], lines=lines, load={"moment": [2, 0, 0]}, **weld)
    assert check(joint, title)["utilisation"] == pytest.approx(2e6 / modulus / stress, rel=1e-3)


@pytest.mark.parametrize(("section", "area"), [("CHS 60.3x8", math.pi * 52.3 * 8), ("SHS 80x8", 80**2 - 64**2)])
def test_a_tubes_wall_has_its_own_area_and_not_that_of_its_girth(section, area):
    joint = solve(kind="bracket", section=section, thickness=16, leg=10, load={"force": [0, 0, 300]})
    assert check(joint, YIELD)["utilisation"] == pytest.approx(300e3 / area / (250 / 1.1), rel=0.01)
