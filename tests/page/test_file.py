"""What review.html holds, read without a browser."""

import base64
import json
import re
import tomllib
import zlib
from pathlib import Path

import numpy as np
import pytest
from ifc_writer import Piece, rectangle

import weldbim
from tests.scenes import X, Y
from weldbim.write.html.review import library

PROJECT = Path(__file__).parents[2]
TWO_GROUPS = """
[[joint]]
weld = "fillet"
thickness = [12, 16]
lines = [[[0, 0], [0, 300]], [[200, 0], [200, 300]]]
""" * 2  # fmt: skip


def block(folder, name):
    page = (folder / "review.html").read_text(encoding="utf-8")
    return re.search(rf'<script id="{name}"[^>]*>(.*?)</script>', page)[1]


def boxes(folder):
    """Return the box round each part and each weld where it stands, and the number of parts' meshes that are stored."""
    numbers = iter(np.frombuffer(zlib.decompress(base64.b64decode(block(folder, "meshes"))), "<f4").tolist())
    take = lambda count: np.array([next(numbers) for _ in range(int(count))])  # noqa: E731
    parts, welds, stored = [], [], 0
    for group in json.loads(block(folder, "records"))["groups"]:
        frames = take(12 * len(group["instances"])).reshape(-1, 4, 3)
        own = []
        for _ in () if group["site"] else group["instances"][0]["parts"]:
            vertices, triangles = take(2)
            own.append((parts, take(3 * vertices).reshape(-1, 3)))
            take(3 * triangles)
            stored += 1
        for _ in (weld for joint in group["joints"] for weld in joint["welds"]):
            lengths = [take(9 * next(numbers)) for _ in range(int(next(numbers)))]
            own.append((welds, np.concatenate(lengths).reshape(-1, 3)))
        for found, points in own:
            found += [np.sort(points @ frame[:3] + frame[3], axis=0)[[0, -1]] for frame in frames]
    assert next(numbers, None) is None
    return np.array(parts), np.array(welds), stored


def test_like_steel_is_stored_once_and_stands_true_on_a_far_site(write_ifc, tmp_path):
    """Three tees, of which one is turned, and three loose bars, of which one is turned."""
    pieces = []
    for n, across in enumerate((X, Y, X)):
        pieces.append(Piece("base", rectangle(400, 300), 20, (1000 * n, 0, -20), across=across, assembly=f"T#{n}"))
        pieces.append(Piece("stem", rectangle(200, 10), 150, (1000 * n, 0, 0), across=across, assembly=f"T#{n}"))
        pieces.append(Piece("bar", rectangle(80, 20), 500, (1000 * n, 2000, 0), across=across, assembly=f"L#{n}"))
    weldbim.detail(write_ifc(pieces, shift=(155e6 + 0.3, 463e6, 0)), tmp_path)
    parts, welds, stored = boxes(tmp_path)
    expected = []
    for piece in pieces:
        half = np.abs(np.array([*piece.profile.bounds[2:], 0]) @ piece.axes)
        expected.append([piece.origin - half, piece.origin + half + (0, 0, piece.length)])
    shift = np.min(expected, axis=(0, 1)) - parts.min(axis=(0, 1))
    assert stored == 3
    assert sorted((parts + shift).round(1).tolist()) == sorted(np.array(expected).tolist())
    assert sorted(np.ptp(welds, axis=1).argmax(axis=1).tolist()) == [0, 0, 0, 0, 1, 1]
    assert (welds + shift)[:, 0, 2] == pytest.approx(0, abs=0.1)


def test_a_joint_files_groups_have_no_parts_and_stand_apart(tmp_path):
    (tmp_path / "two.toml").write_text(TWO_GROUPS, encoding="utf-8")
    weldbim.detail(tmp_path / "two.toml", tmp_path / "out")
    parts, welds, _ = boxes(tmp_path / "out")
    assert (len(parts), len(welds)) == (0, 4)
    assert welds[:2, 1, 0].max() < welds[2:, 0, 0].min()


def test_a_batch_links_to_pages_that_are_the_same_in_every_run(tmp_path):
    source = PROJECT / "samples/joints/8_pipe.toml"
    (entry,) = weldbim.batch([source], tmp_path / "all").data["inputs"]
    weldbim.detail(source, tmp_path / "one")
    folder = tmp_path / "all" / entry["folder"]
    page = (folder / "review.html").read_bytes()
    assert page == (tmp_path / "one/review.html").read_bytes()
    assert f'href="./{entry["folder"]}/review.html"' in (tmp_path / "all/index.html").read_text(encoding="utf-8")
    assert 'href="review.html"' in (folder / "report.html").read_text(encoding="utf-8")
    assert b"default-src &#39;none&#39;" in page
    assert b"Permission is hereby granted" in page


def test_the_library_is_pinned_and_cannot_end_its_script():
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert f"{library.PACKAGE}=={library.VERSION}" in project["dependencies"]
    assert "WebGLRenderer" in library.three_js()
    assert not re.search("</script|<!--", library.three_js(), re.IGNORECASE)
