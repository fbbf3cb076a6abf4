"""Input past a limit is refused before the memory is spent: each of these runs in 1.5 GiB of address space."""

import os
import subprocess
import sys
import zipfile

import ezdxf
import pytest

from tests import scenes

resource = pytest.importorskip("resource")
CAP = 3 * 2**29


def refusal(*arguments):
    done = subprocess.run(
        [sys.executable, "-m", "weldbim", "check", *arguments],
        capture_output=True,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1), done.stderr
    return done.stderr


def bomb(path, name, mebibytes):
    archive = zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open(name, "w", force_zip64=True) as entry:
        for _ in range(mebibytes):
            entry.write(bytes(2**20))
    return path


@pytest.mark.parametrize(("name", "limit"), [("big.ifc", 2048), ("big.dxf", 512), ("big.toml", 256)])
def test_a_file_that_is_too_large(tmp_path, name, limit):
    with (tmp_path / name).open("wb") as sparse:
        sparse.truncate(3 * 2**30)
    assert f"over the limit of {limit} MiB" in refusal(tmp_path / name)


def test_a_model_that_unzips_too_large(tmp_path):
    assert "2048 MiB unzipped" in refusal(bomb(tmp_path / "m.ifczip", "m.ifc", 2049))


def test_a_workbook_that_unzips_too_large(write_ifc, tmp_path):
    table = bomb(tmp_path / "f.xlsx", "xl/worksheets/sheet1.xml", 257)
    assert "256 MiB unzipped" in refusal(write_ifc(scenes.tee()), "--loads", table)


def test_a_table_with_too_many_rows(write_ifc, tmp_path):
    (tmp_path / "f.csv").write_text("part,case,N [kN]\n" + "stem,U,1\n" * 9_000_000)
    assert "1,048,576 rows" in refusal(write_ifc(scenes.tee()), "--loads", tmp_path / "f.csv")


@pytest.mark.parametrize(("depth", "each", "cause"), [(33, 1, "32 deep"), (12, 10, "500,000"), (0, 1, "32 deep")])
def test_blocks_that_nest_too_far(tmp_path, depth, each, cause):
    """With a depth of 0, the block holds itself."""
    drawing = ezdxf.new(units=4)
    for level in range(depth + 1):
        block = drawing.blocks.new(f"B{level}")
        block.add_line((0, 0), (100, 0))
        for _ in range(each if level or not depth else 0):
            block.add_blockref(f"B{max(level - 1, 0)}", (0, 0))
    drawing.modelspace().add_blockref(f"B{depth}", (0, 0))
    drawing.saveas(tmp_path / "s.dxf")
    assert cause in refusal(tmp_path / "s.dxf")
