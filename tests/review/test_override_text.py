"""Each override that is offered for a review entry, pasted into the settings, takes that entry off the list."""

import tomllib
from dataclasses import replace

import pytest
import shapely
from ifc_writer import ModelledWeld, Piece, i_section, rectangle

from tests import scenes
from tests.loadpath.loaded import HEAD, row
from tests.scenes import X, Y
from weldbim.model.reasons import Reason
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options
from weldbim.review.override_text import CHOICES, OverrideTexts

PAIR = ("stem", "base")
SIZED = {"Pset_FastenerWeld": {"Type1": "fillet", "Type2": "fillet", "z": 6.0}}
LEG_OR_THROAT = {"Weld": {"Type above": "fillet", "Size above": 6.0}}
ROW_ON_GUSSET = "\npart,support,case,Fz [kN]\ngusset,column,U,-5"
BEAD = Piece("", shapely.Polygon([(0, 0), (6, 0), (0, 6)]), 200, (-100, 5, 0), X, Y)


def drilled():
    hole = shapely.Point(120, 0).buffer(11)
    return [replace(piece, profile=piece.profile.difference(hole), assembly=None) for piece in scenes.lap()]


def tee_and_rib():
    return [*scenes.tee(), Piece("rib", rectangle(100, 10), 80, (0, 100, 0))]


def beam_on_a_long_flat():
    beam = Piece("beam", i_section(300, 150, 7, 11), 2000, (0, 0, 0), X, Y, ifc_class="IfcBeam")
    return [beam, Piece("flat", rectangle(3000, 340), 20, (-20, 0, 0), X, Y)]


def standing(count, marks=PAIR):
    """Plates that each stand on the plate of another assembly, 1000 apart along x."""
    return [
        piece
        for n in range(count)
        for piece in (
            Piece(marks[1], rectangle(400, 400), 20, (1000 * n, 0, -20), assembly=f"B#{n}"),
            Piece(marks[0], rectangle(200, 10), 150, (1000 * n, 0, 0), assembly=f"S#{n}"),
        )
    ]


CASES = {
    Reason.APART: {"pieces": standing(2)},
    Reason.HOLES: {"pieces": drilled()},
    Reason.NEAR_MISS: {"pieces": scenes.butt(gap=4)},
    Reason.NOT_MODELLED: {"pieces": tee_and_rib(), "welds": [ModelledWeld(PAIR, SIZED, BEAD)]},
    Reason.NO_BODY: {"pieces": scenes.tee(), "welds": [ModelledWeld(PAIR, SIZED)]},
    Reason.LEG_OR_THROAT: {"pieces": scenes.tee(), "welds": [ModelledWeld(PAIR, LEG_OR_THROAT)]},
    Reason.NO_CORNER: {"pieces": scenes.butt(), "welds": [ModelledWeld(("left", "right"), SIZED)]},
    Reason.OWN_ROWS: {"pieces": scenes.gusset(), "loads": HEAD + row("up", N=100) + ROW_ON_GUSSET},
    Reason.KIND_UNKNOWN: {"pieces": beam_on_a_long_flat(), "loads": HEAD + row("beam", N=50, Vz=20)},
}


@pytest.fixture
def run(write_ifc, tmp_path):
    """A function that makes a model, and returns one that designs it under the text of a settings file."""

    def model(pieces, loads=None, **options):
        source, table, office = write_ifc(pieces, **options), tmp_path / "loads.csv", tmp_path / "office.toml"
        table.write_text(loads or "", encoding="utf-8")

        def design(settings="# Nothing is set"):
            office.write_text(settings, encoding="utf-8")
            return design_input(source, Options(settings=office, loads=table if loads else None)).job

        return design

    return model


def entries(job, kind):
    return [entry for entry in job.review_list.to_decide if entry.kind is kind]


def suggestions(job, kind):
    return OverrideTexts(job).suggest(entries(job, kind)[0])


@pytest.mark.parametrize("kind", CHOICES)
def test_each_text_settles_its_entry(run, kind):
    design = run(**CASES[kind])
    job = design()
    offered = suggestions(job, kind)
    assert len(offered) == len(CHOICES[kind])
    for text in [*(one.text for one in offered), "\n".join(offered[0].by_place)]:
        settled = design(text)
        assert not entries(settled, kind), text
        assert any(joint.welds for assembly in settled.assemblies for joint in assembly.joints)
        assert not any("override" in notice for notice in settled.notices)


def test_the_models_size_becomes_the_throat(run):
    design = run(**CASES[Reason.LEG_OR_THROAT])
    (joint,) = design(suggestions(design(), Reason.LEG_OR_THROAT)[1].text).assemblies[0].joints
    assert {round(weld.throat, 2) for weld in joint.welds} == {6}


def test_like_places_take_one_override_by_marks_and_keep_one_sheet(run):
    design = run(standing(3))
    (offered,) = suggestions(design(), Reason.APART)
    assert tomllib.loads(offered.text) == {"override": [{"parts": ["base", "stem"], "site": True}]}
    assert [len(assembly.instances) for assembly in design(offered.text).assemblies] == [3]


def test_the_text_for_one_place_leaves_the_others(run):
    design = run(standing(3))
    (entry,) = entries(design(suggestions(design(), Reason.APART)[0].by_place[1]), Reason.APART)
    assert [place.point[0] for place in entry.places] == pytest.approx([0, 2000])


def test_marks_are_not_used_where_they_would_reach_other_joints(run):
    """The last stem is in its base's own assembly, and has to keep its shop weld."""
    pieces = standing(3)
    pieces[-1] = replace(pieces[-1], assembly=pieces[-2].assembly)
    design = run(pieces)
    settled = design(suggestions(design(), Reason.APART)[0].text)
    sites = [one.joints[0].welds[0].site for one in settled.assemblies for _ in one.instances]
    assert sorted(sites) == [False, True, True]


@pytest.mark.parametrize("marks", [('a"b\\', "c\nsite = false"), ("p*", "q[1]"), ("", ""), ("梁\x7f", "😀")])
def test_any_marks_give_text_that_works(run, marks):
    design = run(standing(1, marks))
    assert not entries(design(suggestions(design(), Reason.APART)[0].text), Reason.APART)


def test_nothing_is_offered_where_the_model_has_to_change(run):
    assert suggestions(run(scenes.tee(gap=-12))(), Reason.NOT_CUT) == []
