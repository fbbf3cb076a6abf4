"""The work on one big assembly grows in step with its parts. Calls are counted, so no test hangs on a clock."""

import cProfile
import pstats
from pathlib import Path

import pytest
import shapely
from big_assemblies import truss
from ifc_writer import Model, Piece

from weldbim.model.revisions import History
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options
from weldbim.revisions.match_marks import with_earlier_marks, with_earlier_names
from weldbim.write.revisions import next_history
from weldbim.write.welds_json import job_record

FEW, MANY = 4, 16  # posts
MOST_GROWTH = 8  # times, for four times the posts. Trying each against every other would give 16
FEWEST_CALLS = 200  # a function that is called less is not judged
RIB = shapely.Polygon([(3.5, -69), (23.5, -89), (73.5, -89), (73.5, 89), (23.5, 89), (3.5, 69)])


def stiffened_truss(posts: int) -> Model:
    """No two panels are alike, and the lower chord has a stiffener under each post."""
    pieces = list(truss(posts + 2, alike=False).pieces)
    ribs = [Piece("s1", RIB, 10, (post.origin[0], 0, 0), (1, 0, 0), (0, 1, 0), "T1") for post in pieces[2:]]
    return Model(pieces + ribs)


def site_welded_truss(posts: int) -> Model:
    return truss(posts + 2, alike=False, site_posts=True)


def calls_to_check(model: Model, folder: Path) -> tuple[dict[str, int], int]:
    """Return how often each function is called to check a model and match its marks, and the number of joints."""
    source, table = model.write(folder / "truss.ifc"), folder / "forces.csv"
    posts = [piece.mark for piece in model.pieces if piece.name == "POST"]
    table.write_text("part,end,case,N [kN],Vz [kN]\n" + "".join(f"{mark},,ULS,40,5\n" for mark in posts))
    with cProfile.Profile(builtins=False, subcalls=False) as profile:
        job = design_input(source, Options(loads=table)).job
        record, history = job_record(job), next_history(History(), job, {}, inputs=())
        for assembly in with_earlier_names(history, job).assemblies:
            with_earlier_marks(history, assembly)
    counts = {
        f"{Path(file).name}:{line} {name}": calls
        for (file, line, name), (_, calls, *_) in pstats.Stats(profile).stats.items()
        if "weldbim" in Path(file).parts
    }
    return counts, len(record["joints"])


@pytest.mark.parametrize(("build", "joints_per_post"), [(stiffened_truss, 3), (site_welded_truss, 2)])
def test_no_function_is_called_out_of_step_with_the_parts(build, joints_per_post, tmp_path, monkeypatch):
    monkeypatch.setenv("WELDBIM_PROCESSES", "1")
    few, _ = calls_to_check(build(FEW), tmp_path)
    many, joints = calls_to_check(build(MANY), tmp_path)
    assert joints == joints_per_post * MANY
    assert {
        name: (few.get(name, 0), calls)
        for name, calls in many.items()
        if calls > max(FEWEST_CALLS, MOST_GROWTH * few.get(name, 0))
    } == {}
