"""Work that is shared among processes. Each case runs as a script of its own, since a test runner has threads."""

import os
import subprocess
import sys
import textwrap
import zipfile
from pathlib import Path

import pytest
from ifc_writer import Piece, rectangle

import weldbim
from weldbim.model.parallel_map import each_of_groups

STARTS = ["fork", "spawn"] if sys.platform == "linux" else ["spawn"]
READY = """
import os, sys, time
from weldbim.pipeline.parallel import each, worker_processes

def wait_for_the_workers():
    while os.getpid() in each(lambda _: time.sleep(0.01) or os.getpid(), range(6)):
        pass
"""


def script(folder, text, start):
    """Return what `subprocess` needs to run a script. Like a user's, it has no guard for `__main__`."""
    (folder / "script.py").write_text(READY + textwrap.dedent(text))
    own = {"PYTHONPATH": str(Path(weldbim.__file__).parents[1]), "WELDBIM_PROCESSES": "2", "WELDBIM_START": start}
    return {"args": [sys.executable, "script.py"], "cwd": folder, "env": os.environ | own, "text": True}


def printed(folder, text, start):
    done = subprocess.run(**script(folder, text, start), capture_output=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


@pytest.mark.parametrize("start", STARTS)
def test_shared_work_gives_what_one_process_would(tmp_path, start):
    text = """
        print("begun")
        sys.stdout.flush()
        parent, shared = os.getpid(), object()

        def refuse(number):
            if number in (2, 5):
                raise ValueError(f"item {number}")

        with worker_processes():
            wait_for_the_workers()
            print(each(lambda number: number**2, range(7), size=lambda number: number))
            print(each(lambda item: item is shared, [shared] * 6) == [True] * 6)
            print(each(lambda _: sum(each(abs, range(-6, 0))), range(6)))
            try:
                each(refuse, range(7), size=lambda number: number)
            except ValueError as error:
                print(error)
            print(each(lambda number: number if os.getpid() == parent else os._exit(9), range(6)))
            print(each(abs, range(-6, 0)))
    """
    assert printed(tmp_path, text, start) == [
        "begun",
        "[0, 1, 4, 9, 16, 25, 36]",
        "True",
        "[21, 21, 21, 21, 21, 21]",
        "item 2",
        "[0, 1, 2, 3, 4, 5]",
        "[6, 5, 4, 3, 2, 1]",
    ]


@pytest.mark.parametrize("start", STARTS)
def test_the_workers_end_when_the_run_is_killed(tmp_path, start):
    text = """
        with worker_processes():
            wait_for_the_workers()
            each(lambda _: print("working", flush=True) or time.sleep(1000), range(6))
    """
    with subprocess.Popen(**script(tmp_path, text, start), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
        assert run.stdout.readline().startswith("working")
        run.kill()
        run.communicate(timeout=120)  # the pipe closes only when every worker has let go of it


def test_spawned_workers_take_every_stage_and_write_the_same_files(tmp_path, write_ifc, office_frame):
    text = f"""
        import weldbim
        from weldbim.pipeline import parallel, processes

        def share_it_all(workers, work, order, share=processes.SpawnedWorkers.share):
            workers.start()
            workers._starting[0].result()
            count = len(order)
            print(len(results := list(share(workers, work, order))) == count)
            return iter(results)

        def watched(work, order, shared=parallel._shared):
            try:
                return shared(work, order)
            except Exception as error:
                print(repr(error.__cause__ or error))
                raise

        processes.SpawnedWorkers.share, parallel._shared = share_it_all, watched
        options = dict(parts=True, template={str(office_frame)!r}, ifc_out="spawned/welded.ifc")
        weldbim.detail({str(model := write_ifc(six_posts()))!r}, "spawned", **options)
    """
    stages = printed(tmp_path, text, "spawn")
    assert set(stages) == {"True"} and len(stages) >= 8
    weldbim.detail(model, tmp_path / "alone", parts=True, template=office_frame, ifc_out=tmp_path / "alone/welded.ifc")
    alone, spawned = (
        {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
        for folder in (tmp_path / "alone", tmp_path / "spawned")
    )
    assert [name for name in alone | spawned if alone.get(name) != spawned.get(name)] == []


def six_posts():
    pieces = []
    for number in range(6):
        own = {"assembly": f"C{number}"}
        pieces.append(Piece(f"p{number}", rectangle(200, 200 + 10 * number), 12, (1000 * number, 0, -12), **own))
        pieces.append(Piece(f"c{number}", rectangle(10, 80), 300 + 10 * number, (1000 * number, 0, 0), **own))
    return pieces


@pytest.fixture
def office_frame(tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[1] / "release/stored.zip") as archive:
        return Path(archive.extract("drawing_set/set.dxf", tmp_path))


def test_a_large_group_is_shared_in_lots_and_comes_back_in_order():
    lots = []

    def noting(work, items, size):
        lots.extend(map(size, items))
        return [work(item) for item in items]

    found = each_of_groups(noting, lambda group, item: (group, item), [2, 0, 90])
    assert found == [[(0, 0), (0, 1)], [], [(2, item) for item in range(90)]]
    assert lots == [2, 40, 40, 10]
