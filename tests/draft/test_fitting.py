"""The short cuts in choosing views, paper and scale: that they save work, and change no choice."""

import pytest
from portal_frame import portal_frame

from weldbim.draft.paper.sizes import SCALES
from weldbim.draft.sheet import fitting
from weldbim.draft.sheet.compose import draw_sheets
from weldbim.draft.views import draw, rough
from weldbim.draft.views.candidates import joint_views
from weldbim.draft.views.survey import Survey
from weldbim.draft.views.whole_views import whole_views
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    return design_input(portal_frame().write(tmp_path_factory.mktemp("portal") / "portal.ifc"), Options()).job


@pytest.fixture(scope="module")
def column(job):
    return next(assembly for assembly in job.assemblies if assembly.mark == "C2")


def papers_and_scales(assembly, job):
    return [(sheet.fields["PAPER"], sheet.fields["SCALE"]) for sheet in draw_sheets(assembly, job)]


def test_an_elevation_that_grows_is_annotated_once(job, column, monkeypatch):
    annotate, scales = draw.draw_annotated, []

    def counted(assembly, chosen, notation, *, marked, is_elevation):
        if is_elevation:
            scales.append(chosen.scene.view.scale)
        return annotate(assembly, chosen, notation, marked=marked, is_elevation=is_elevation)

    monkeypatch.setattr(draw, "draw_annotated", counted)
    draw_sheets(column, job)
    assert scales == [5]


@pytest.mark.parametrize("labels", [(-40.0, -40.0), (150.0, 150.0), (2000.0, 2000.0)])
def test_a_wrong_forecast_changes_neither_paper_nor_scale(job, column, monkeypatch, labels):
    monkeypatch.setattr(rough, "ROUND_ELEVATION", labels)
    foreseen = papers_and_scales(column, job)
    monkeypatch.setattr(fitting, "MOST_FORECASTS", 0)
    assert foreseen == papers_and_scales(column, job)


def test_no_view_is_better_than_its_direction_promises(job):
    for assembly in job.assemblies:
        survey = Survey(assembly)
        of_parts = [need for needs in survey.requirements.values() for need in needs]
        for joint, callouts in survey.callouts:
            for view in (*whole_views(5, ()), *joint_views(assembly, joint, SCALES[False])):
                option = survey.option(view)
                assert all(option.quality(need) <= option.quality_at_best(need) for need in (*callouts, *of_parts))
