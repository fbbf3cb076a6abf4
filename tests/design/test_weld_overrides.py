"""Overrides that pick one weld by a point on it, and the meshes in which a 3D program gets the welds."""

import numpy as np
import pytest
from ifc_writer import Piece, rectangle

import weldbim
from weldbim_freecad.weld_meshes import read_obj


def tee(assembly, x):
    """A 100 x 10 web on a plate. Its fillets lie along y = -5 and y = 5, at z = 20."""
    return [
        Piece("base", rectangle(200, 200), 20, (x, 0, 0), assembly=assembly),
        Piece("web", rectangle(100, 10), 150, (x, 0, 20), assembly=assembly),
    ]


def override(at, change):
    return f'[[override]]\nparts = ["web", "base"]\nat = {at}\n{change}\n'


def legs(data):
    return {(round(weld["path"][0][0], -3), weld["path"][0][1]): weld["leg"] for weld in welds(data)}


def welds(data):
    return [weld for joint in data["joints"] for weld in joint["welds"]]


def test_a_point_picks_one_side_of_one_joint(checked):
    pieces = tee("A", 0) + tee("B", 1000)
    plain = checked(pieces)
    settings = override([1010, 5, 20], "leg = 11").replace('"web", "base"', '"{}", "{}"')
    (parts,) = [joint["parts"] for joint in plain["joints"] if joint["welds"][0]["path"][0][0] > 500]
    assert legs(checked(pieces, settings=settings.format(*parts))) == legs(plain) | {(1000, 5): 11}


def test_a_point_removes_a_weld_or_makes_it_a_groove(checked):
    assert list(legs(checked(tee("A", 0), settings=override([0, 5, 20], 'action = "remove"')))) == [(0, -5)]
    for face in (5, -5):
        grooved = checked(tee("A", 0), settings=override([0, face, 20], 'weld = "bevel"'))
        assert [weld["type"] for weld in welds(grooved)] == ["bevel"]


def test_a_point_off_every_weld_gets_a_notice(checked):
    data = checked(tee("A", 0), settings=override([0, 0, 20], "leg = 11"))
    assert 11 not in legs(data).values()
    assert "Override 1 (web, base) matches no weld, and is not used." in data["notices"]


@pytest.mark.parametrize("at", ["[1, 2]", '[1, 2, "here"]', '[0, 5, 20]\naction = "add"'])
def test_a_point_that_cannot_be_used_is_refused(checked, at):
    with pytest.raises(weldbim.InputError, match=r"\bat\b"):
        checked(tee("A", 0), settings=override(at, "leg = 6"))


def test_the_meshes_have_a_body_for_each_length(write_ifc, tmp_path):
    settings = tmp_path / "office.toml"
    settings.write_text('[[override]]\nparts = ["web"]\nleg = 4\nintermittent = { count = 2, length = 40 }\n')
    model = write_ifc([Piece("base", rectangle(500, 200), 20), Piece("web", rectangle(400, 10), 150, (0, 0, 20))])
    data = weldbim.check(model, settings=settings, obj_out=tmp_path / "welds.obj").data
    meshes = read_obj((tmp_path / "welds.obj").read_text())
    assert len(meshes) == 2
    for weld, bodies in zip(welds(data), meshes, strict=True):
        volumes = [np.linalg.det(np.array(body)).sum() / 6 for body in bodies]
        assert volumes == pytest.approx([4 * 4 / 2 * weld["intermittent"]["length"]] * weld["intermittent"]["count"])
