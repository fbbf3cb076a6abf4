"""A kill, a full disk or a locked file at any moment leaves the old issue or the new one."""

import copy
import errno
import io
import itertools
import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager, nullcontext, suppress

import pytest

import weldbim
from tests.folder.exports import contents, export, tee
from weldbim.pipeline.api import prepare_issue
from weldbim.pipeline.options import Options
from weldbim.write import files
from weldbim.write.journal import JOURNAL, PENDING, recover


class Death(BaseException):
    """The end of the process: nothing that it tries from then on reaches the disk."""


@contextmanager
def failing(number, fault):
    """Fail the file operation of this number. The list that is yielded tells whether there were that many."""
    counter, failed = itertools.count(), []

    def guard(operation):
        def guarded(*args, **kwargs):
            if next(counter) == number or (failed and fault is Death):
                failed.append(operation)
                if operation is real_open and "w" in args[1] and len(failed) == 1:
                    with operation(*args, **kwargs) as stream:
                        stream.write(b"half")
                raise fault(errno.ENOSPC, "No space left on device")
            return operation(*args, **kwargs)

        return guarded

    real_open = io.open
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", lambda _: None)
        for name in ("replace", "unlink", "mkdir", "rmdir", "fsync"):
            patch.setattr(os, name, guard(getattr(os, name)))
        patch.setattr(io, "open", guard(real_open))
        yield failed


class Job:
    """A first issue with a user's file in it, and a second that is ready: it revises, withdraws and adds a sheet."""

    def __init__(self, root):
        self.first = export(root / "1" / "job.ifc", [*tee(), *tee("B2", 2000, length=120)])
        self.second = export(root / "2" / "job.ifc", [*tee(thickness=12), *tee("B3", 4000, length=90)])
        self.issued = root / "issued"
        weldbim.detail(self.first, self.issued)
        (self.issued / "schedule.xlsx").write_text("the user's own")
        self.delivery = prepare_issue(self.second, self.issued, Options())[2]
        self.old = contents(self.issued)
        self.commit(self.copy_to(root / "clean"))
        self.new = contents(root / "clean")

    def copy_to(self, folder, original=None):
        shutil.rmtree(folder, ignore_errors=True)
        return shutil.copytree(original or self.issued, folder)

    def commit(self, folder):
        delivery = copy.copy(self.delivery)
        delivery.folder = folder
        delivery.commit()

    def cut_short(self, folder, fault):
        """Yield after each way in which the commit can fail, with whether it raised."""
        for number in itertools.count():
            self.copy_to(folder)
            raised = True
            with failing(number, fault) as failed, suppress(Death, weldbim.InputError):
                self.commit(folder)
                raised = False
            if not failed:
                assert number > 40
                return
            yield raised

    def die_at_the_last_moment(self, folder):
        for _ in self.cut_short(folder, Death):
            if (folder / JOURNAL).exists() and contents(folder).get("revisions.json") == self.new["revisions.json"]:
                return folder
        raise AssertionError


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    return Job(tmp_path_factory.mktemp("job"))


@pytest.fixture(scope="module")
def unfinished(job, tmp_path_factory):
    return job.die_at_the_last_moment(tmp_path_factory.mktemp("unfinished") / "out")


def test_an_error_at_any_operation_is_undone_at_once(job, tmp_path):
    out = tmp_path / "out"
    for raised in job.cut_short(out, OSError):
        if not raised:
            recover(out)
        assert contents(out) == (job.old if raised else job.new)


def test_a_death_at_any_operation_leaves_one_issue_or_the_other(job, tmp_path):
    out, outcomes = tmp_path / "out", []
    for _ in job.cut_short(out, Death):
        recover(out)
        outcomes.append([job.old, job.new].index(contents(out)))
    assert outcomes == sorted(outcomes)
    assert set(outcomes) == {0, 1}


@pytest.mark.parametrize("fault", [Death, OSError])
def test_undoing_may_itself_be_cut_short_in_a_copy_of_the_folder(job, unfinished, tmp_path, fault):
    for number in itertools.count():
        out = job.copy_to(tmp_path / "out", unfinished)
        with failing(number, fault) as failed, suppress(Death, weldbim.InputError):
            recover(out)
        recover(out)
        assert contents(out) == job.old
        if not failed:
            break
    assert number > 20


@pytest.mark.parametrize("given", ["first", "second", "third", "refused"])
def test_the_next_run_is_as_if_nothing_had_happened(job, unfinished, tmp_path, given):
    source = getattr(job, given, None) or export(tmp_path / "job.ifc", tee(length=150))
    if given == "refused":
        source.write_text("no model")
    folders = job.copy_to(tmp_path / "clean"), job.copy_to(tmp_path / "out", unfinished)
    for folder in folders:
        with pytest.raises(weldbim.InputError) if given == "refused" else nullcontext():
            weldbim.detail(source, folder)
    assert contents(folders[0]) == contents(folders[1])


def test_a_process_that_is_killed_leaves_no_lock_and_no_wrong_sheet(job, tmp_path):
    script = """
import os, sys, weldbim
replace = os.replace
def die(path, target):
    replace(path, target)
    if str(target).endswith("B1.dxf"):
        os._exit(9)
os.replace = die
weldbim.detail(*sys.argv[1:])
"""
    out = job.copy_to(tmp_path / "out")
    assert subprocess.run([sys.executable, "-c", script, job.second, out], check=False).returncode == 9
    assert contents(out)["sheets/B1.dxf"] == job.new["sheets/B1.dxf"]
    assert weldbim.detail(job.first, out).changes == ""
    assert contents(out / "sheets") == contents(job.issued / "sheets")
    assert list(out.glob(".*")) == []


def test_what_is_edited_after_a_kill_is_kept(job, unfinished, tmp_path, caplog):
    out = job.copy_to(tmp_path / "out", unfinished)
    for name in ("B1", "B3"):
        (out / "sheets" / f"{name}.dxf").write_text(name)
    recover(out)
    kept = {f"superseded/{name}_unissued_edited.dxf": name.encode() for name in ("B1", "B3")}
    assert contents(out) == job.old | kept | {"superseded": False}
    assert "superseded/B1_unissued_edited.dxf" in caplog.text


def test_a_file_that_is_saved_during_the_run_is_not_lost(job, tmp_path):
    out = job.copy_to(tmp_path / "out")
    (out / "schedule.csv").write_text("saved just now")
    with pytest.raises(weldbim.InputError, match=r"schedule\.csv: it was changed while weldbim ran"):
        job.commit(out)
    assert contents(out) == job.old | {"schedule.csv": b"saved just now"}


@pytest.mark.parametrize("locked", ["drawings.pdf", "welded.ifc"])
def test_a_file_that_is_open_in_another_program_stops_the_whole_issue(job, tmp_path, monkeypatch, locked):
    def replace(path, target, real=os.replace):
        if locked in (path.name, target.name):
            raise PermissionError(errno.EACCES, "Access is denied")
        real(path, target)

    out, model = job.copy_to(tmp_path / "out"), tmp_path / "welded.ifc"
    model.write_text("the user's own")
    before = contents(tmp_path)
    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(files, "PAUSE", 0)
    with pytest.raises(weldbim.InputError, match=f"{locked}: cannot be written .* Close it"):
        weldbim.detail(job.second, out, ifc_out=model)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("field", ["name", "aside", "draft"])
@pytest.mark.parametrize("path", ["../theirs", "..\\theirs", "C:theirs", "{}/theirs", "link/theirs", 7, None])
def test_a_journal_cannot_lead_out_of_its_folder(tmp_path, field, path):
    out = tmp_path / "out"
    (out / PENDING).mkdir(parents=True)
    if path == "link/theirs":
        try:
            (out / "link").symlink_to(tmp_path)
        except OSError:
            pytest.skip("links cannot be made here")
    for file in (tmp_path / "theirs", out / "ours"):
        file.write_text(file.name)
    entry = {"name": "any", "aside": "ours", "draft": "", "digest": ""}
    entry[field] = path.format(tmp_path) if isinstance(path, str) else path
    (out / JOURNAL).write_text(json.dumps({"entries": [entry], "new_folders": []}))
    with pytest.raises(weldbim.InputError, match="is damaged"):
        recover(out)
    assert ((tmp_path / "theirs").read_text(), (out / "ours").read_text()) == ("theirs", "ours")


def test_a_sheet_that_a_power_cut_left_blank_is_written_again_and_nothing_else_is_touched(job, tmp_path):
    out = job.copy_to(tmp_path / "out")
    (out / "sheets" / "B1.dxf").write_bytes(bytes(4096))
    others = [out / name for name in ("sheets/B2.dxf", "drawings.pdf", "report.html")]
    times = [path.stat().st_mtime_ns for path in others]
    weldbim.detail(job.first, out)
    assert contents(out / "sheets") == contents(job.issued / "sheets")
    assert [path.stat().st_mtime_ns for path in others] == times
