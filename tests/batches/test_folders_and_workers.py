"""A batch's folders, the start of its workers, and a cluster that has none."""

import pickle
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import weldbim
from tests.folder.exports import contents, export, tee
from tests.joint_files import SAMPLES
from weldbim.batches import subprocess_runner, worker
from weldbim.batches.tasks import Task
from weldbim.pipeline.options import Options
from weldbim.write.folder_lock import holding

CLUSTER = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0", "processes": False}
PIPE = SAMPLES / "8_pipe.toml"


@pytest.fixture
def in_this_process(monkeypatch):
    """Run each task here, which spares the start of a process."""

    def run(task, fingerprint, timeout):
        try:
            worker.run(task, fingerprint)
        except weldbim.InputError as error:
            return subprocess_runner.failure("refused", str(error))
        return subprocess_runner.read_stamp(task.folder)

    monkeypatch.setattr(subprocess_runner, "_run_worker", run)


@pytest.mark.usefixtures("in_this_process")
def test_a_batch_keeps_the_users_files_and_its_folders_jobs(tmp_path, caplog):
    out, source = tmp_path / "out", export(tmp_path / "job.ifc", tee())
    (out / "job").mkdir(parents=True)
    for name in ("index.html", "summary.json", "job/batch.json"):
        (out / name).write_text(name)
    weldbim.batch(source, out)
    kept = {"index_kept.html": b"index.html", "summary_kept.json": b"summary.json"}
    assert contents(out / "job" / "superseded") == {"batch_kept.json": b"job/batch.json"}
    assert "index.html was not written by weldbim" in caplog.text
    export(source, tee("C1", 7000, length=90, thickness=16), new_ids=True)
    assert "--replace-job" in weldbim.batch(source, out).data["inputs"][0]["message"]
    assert weldbim.batch(source, out, replace_job=True).exit_status == 0
    assert weldbim.batch(source, out).unchanged == ("job.ifc",)
    assert contents(out / "superseded") == kept
    weldbim.detail(source, out / "job", symbols="aws")
    assert weldbim.batch(source, out).unchanged == ()


@pytest.mark.usefixtures("in_this_process")
def test_a_batch_waits_for_its_top_folder_and_gives_up_on_a_jobs(tmp_path, caplog, monkeypatch):
    monkeypatch.setattr(worker, "PATIENCE", 0)
    with ThreadPoolExecutor(1) as pool, holding(tmp_path / PIPE.stem):
        with holding(tmp_path):
            second = pool.submit(weldbim.batch, PIPE, tmp_path)
            while "Waiting" not in caplog.text:
                assert not second.done()
                time.sleep(0.01)
        assert "another run is writing into it" in second.result().data["inputs"][0]["message"]


def test_a_worker_that_dies_in_mid_issue_leaves_nothing(tmp_path, monkeypatch):
    script = """
import os
from weldbim.batches import worker
replace = os.replace
os.replace = lambda path, target: os._exit(9) if target.name == "welds.json" else replace(path, target)
worker.main()
"""
    monkeypatch.setattr(subprocess_runner, "WORKER", (sys.executable, "-c", script))
    assert "exit status 9" in weldbim.batch(PIPE, tmp_path).data["inputs"][0]["message"]
    assert not (tmp_path / PIPE.stem).exists()


@pytest.mark.parametrize("kind", ["model", "sketch"])
def test_a_worker_loads_every_compiled_library_before_it_waits_on_stdin(tmp_path, kind):
    script = """
import os, sys, threading
from importlib.machinery import EXTENSION_SUFFIXES
from weldbim.batches import worker
def compiled():
    files = {name: getattr(module, "__file__", None) or "" for name, module in list(sys.modules.items())}
    return {name for name, file in files.items() if file.endswith(tuple(EXTENSION_SUFFIXES))}
before = []
threading.Thread.start = lambda thread: before.append(compiled())
worker.main()
print(sorted(compiled() - before[0]), os.environ["WELDBIM_PROCESSES"])
"""
    source, options = SAMPLES.parent / "sketches" / "5_c_shaped_bracket.dxf", Options()
    if kind == "model":
        from openpyxl import Workbook

        book, source = Workbook(), export(tmp_path / "job.ifc", tee())
        for row in (("part", "case", "N [kN]"), ("stem", "U", 90)):
            book.active.append(row)
        book.save(tmp_path / "forces.xlsx")
        options = Options(loads=tmp_path / "forces.xlsx", parts=True, ifc_out=tmp_path / "out" / "welded.ifc")
    task = pickle.dumps((Task(source.name, source, tmp_path / "out", options), ""))
    done = subprocess.run([sys.executable, "-c", script], input=task, capture_output=True, check=True)
    assert done.stdout.decode().strip() == "[] 1"


@pytest.mark.parametrize("workers", [0, 1], ids=["never any", "lost"])
def test_a_cluster_with_no_workers_is_named_and_timed_out(tmp_path, caplog, monkeypatch, workers):
    from distributed import LocalCluster

    def lose_the_workers(*_):
        cluster.loop.add_callback(cluster.workers[0].close, executor_wait=False)
        while "has no workers" not in caplog.text:
            time.sleep(0.01)

    monkeypatch.setattr(subprocess_runner, "_run_worker", lose_the_workers)
    with LocalCluster(n_workers=workers, threads_per_worker=1, **CLUSTER) as cluster:
        result = weldbim.batch(PIPE, tmp_path, scheduler=cluster.scheduler_address, timeout=0.5)
    assert "has no workers" in caplog.text
    (entry,) = result.data["inputs"]
    assert (entry["status"], entry["exit_status"]) == ("timed out", 2)
    assert "no workers for 0.5 s" in entry["message"]
