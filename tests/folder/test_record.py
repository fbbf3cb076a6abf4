"""What a folder keeps: other people's files, its own job, its sheets' names, and why a sheet was revised."""

import json
import shutil
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

import weldbim
from tests.folder.exports import causes, contents, export, tee
from weldbim.cli import app
from weldbim.pipeline import issue_sheets, revisions
from weldbim.write.folder_lock import holding

DOCUMENTS = ("schedule.xlsx", "schedule.csv", "report.html", "drawings.pdf", "welds.json", "changes.csv")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    root = tmp_path_factory.mktemp("first")
    weldbim.detail(export(root / "job.ifc", tee()), root / "out")
    return root


@pytest.fixture
def out(first, tmp_path):
    return shutil.copytree(first / "out", tmp_path / "out")


def test_a_second_run_says_that_it_waits_and_reads_the_history_only_then(first, tmp_path, caplog):
    source, out = export(tmp_path / "job.ifc", tee(thickness=12)), tmp_path / "out"
    with ThreadPoolExecutor(1) as pool:
        with holding(out):
            second = pool.submit(weldbim.detail, source, out)
            while "Waiting" not in caplog.text:
                assert not second.done()
                time.sleep(0.01)
            shutil.copytree(first / "out", out, dirs_exist_ok=True)
        assert second.result().changes.startswith("Issue 2")
    assert contents(out)["superseded/B1_rev_A.dxf"] == contents(first)["out/sheets/B1.dxf"]


def test_a_refused_input_leaves_no_folder(tmp_path):
    with pytest.raises(weldbim.InputError):
        weldbim.detail(tmp_path / "absent.ifc", tmp_path / "deep" / "out")
    assert contents(tmp_path) == {}


def test_the_users_own_files_are_kept(first, tmp_path):
    names = (*DOCUMENTS, "sheets/B1.dxf", "copy.ifc")
    (tmp_path / "sheets").mkdir()
    for name in names:
        (tmp_path / name).write_text(name)
    notices = weldbim.detail(first / "job.ifc", tmp_path, ifc_out=tmp_path / "copy.ifc").data["notices"]
    kept = contents(tmp_path / "superseded")
    assert kept == {f"{Path(name).stem}_kept{Path(name).suffix}": name.encode() for name in names}
    assert sum("was not written by weldbim" in notice for notice in notices) == len(names)
    weldbim.detail(first / "job.ifc", tmp_path, ifc_out=tmp_path / "copy.ifc")
    assert contents(tmp_path / "superseded") == kept


def test_of_our_documents_only_the_edited_one_is_kept(out, tmp_path):
    edited = (out / "schedule.csv").read_bytes() + b"checked\n"
    (out / "schedule.csv").write_bytes(edited)
    weldbim.detail(export(tmp_path / "job.ifc", tee(thickness=12)), out)
    kept = contents(out / "superseded")
    assert (kept.keys(), kept["schedule_edited.csv"]) == ({"schedule_edited.csv", "B1_rev_A.dxf"}, edited)


def test_a_welded_model_replaces_only_one_that_is_as_weldbim_wrote_it(first, tmp_path):
    target, second = tmp_path / "to" / "welded.ifc", export(tmp_path / "job.ifc", tee(thickness=12))
    for source in (first / "job.ifc", second):
        weldbim.check(source, ifc_out=target)
    assert list(contents(target.parent)) == ["welded.ifc"]
    target.write_bytes(edited := target.read_bytes().replace(b"Sample", b"Shed"))
    assert "kept as welded_kept.ifc" in weldbim.check(second, ifc_out=target).data["notices"][-1]
    assert target.with_stem("welded_kept").read_bytes() == edited != target.read_bytes()


def test_a_folder_of_the_release_keeps_its_documents_once_and_says_why_it_is_redrawn(tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[1] / "release" / "stored.zip") as archive:
        archive.extractall(tmp_path)
    out, model = tmp_path / "drawing_set" / "issued", tmp_path / "drawing_set" / "post.ifc"
    before, other = contents(out), shutil.copytree(out, tmp_path / "other")
    weldbim.detail(model, out)
    kept = contents(out / "superseded")
    assert {before[name] for name in DOCUMENTS} <= set(contents(out).values())
    assert ["newer weldbim" in cause for cause in causes(out).values()] == [True]
    weldbim.detail(model, out)
    assert contents(out / "superseded") == kept

    issued = json.loads((other / "welds.json").read_bytes())
    issued["parts"][0]["thickness"] += 5
    (other / "welds.json").write_text(json.dumps(issued))
    weldbim.detail(model, other)
    assert list(causes(other).values()) == ["Redrawn"]


@pytest.mark.parametrize(
    ("pieces", "options", "blamed"),
    [(tee(), {}, True), (tee(thickness=12), {}, False), (tee(), {"symbols": "aws"}, False)],
)
def test_a_newer_weldbim_is_named_only_where_it_is_the_whole_cause(out, tmp_path, monkeypatch, pieces, options, blamed):
    monkeypatch.setattr(revisions, "program_digest", lambda: "newer")
    monkeypatch.setattr(issue_sheets, "sheet_dxf", lambda sheet, old=issue_sheets.sheet_dxf: old(sheet) + b"\n")
    weldbim.detail(export(tmp_path / "job.ifc", pieces), out, **options)
    assert ("newer weldbim" in causes(out)["sheets/B1.dxf"]) == blamed


@pytest.mark.parametrize(
    ("name", "pieces", "options"),
    [
        ("renamed", tee(), {"new_ids": True, "shift": (9000, 0, 0)}),
        ("renamed", tee("renumbered"), {"new_ids": True}),
        ("renamed", tee(length=90, thickness=16), {"shift": (9000, 0, 0)}),
        ("job", tee(length=90, thickness=16), {"new_ids": True}),
    ],
    ids=["moved", "renumbered", "changed, with its ids", "changed, with its name"],
)
def test_a_new_export_is_the_same_job(out, tmp_path, name, pieces, options):
    weldbim.detail(export(tmp_path / f"{name}.ifc", pieces, **options), out)
    assert json.loads((out / "revisions.json").read_bytes())["inputs"] == [f"{name}.ifc"]


def test_one_new_assembly_of_the_same_job_may_be_issued_alone(out, tmp_path):
    source = export(tmp_path / "renamed.ifc", [*tee(), *tee("B2", 5000, length=90, thickness=16)])
    weldbim.detail(source, out, assemblies=["B2"])
    assert contents(out / "sheets").keys() == {"B1.dxf", "B2.dxf"}


@pytest.mark.parametrize(
    ("name", "mark", "new_ids"), [("shed", "C1", False), ("shed", "B1", True), ("job", "B1", True)]
)
def test_another_job_is_refused_until_the_user_insists(out, tmp_path, name, mark, new_ids):
    source = export(tmp_path / f"{name}.ifc", tee(mark, 7000, length=90, thickness=16), new_ids=new_ids)
    before = contents(out)
    with pytest.raises(weldbim.InputError, match=r"another job .*\(B1\).* --replace-job"):
        weldbim.detail(source, out)
    assert contents(out) == before
    assert CliRunner().invoke(app, ["detail", str(source), "-o", str(out), "--replace-job"]).exit_code == 0
    assert contents(out)["superseded/B1_rev_A.dxf"] == before["sheets/B1.dxf"]


@pytest.mark.parametrize("of_release", [False, True])
def test_an_issued_file_keeps_its_name_and_a_withdrawn_name_is_not_given_again(tmp_path, of_release):
    def marked(mark, x, thickness):
        base, stem = tee(mark, x, thickness=thickness)
        return [base, replace(stem, mark=f"p{mark}")]

    def issue(*pieces):
        weldbim.detail(export(tmp_path / "job.ifc", list(pieces)), out, parts=not of_release)
        return json.loads((out / "revisions.json").read_bytes())

    out, slash, space, star = tmp_path / "out", marked("B/1", 0, 10), marked("B 1", 2000, 12), marked("b*1", 4000, 16)
    record = issue(*slash)
    if of_release:
        del record["files"]["sheets/B_1.dxf"]["subject"]
        (out / "revisions.json").write_text(json.dumps(record))
    names = ["sheets/B_1.dxf"] if of_release else ["sheets/B_1.dxf", "cutting/pB_1.dxf", "nc/pB_1.nc1"]
    before = contents(out)
    files = issue(*slash, *space)["files"]
    assert [(files[name]["revision"], contents(out)[name]) for name in names] == [("A", before[name]) for name in names]
    files = issue(*star, *space)["files"]
    current = {
        name: (one["assembly"], one["revision"]) for name, one in files.items() if one["assembly"] and one["digest"]
    }
    assert current == {"sheets/B_1~2.dxf": ("B 1", "A"), "sheets/b_1~3.dxf": ("b*1", "A")}
    assert not any((out / name).exists() for name in names)
