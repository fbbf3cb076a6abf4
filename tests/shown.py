"""What a drawing shows in our PDF, in ezdxf's renderer and in LibreCAD's print, and how those differ.

LibreCAD prints letters as strokes. So what ezdxf showed is written again as nothing but lines and texts, LibreCAD
prints that too, and the two prints have to have the same ink.
"""

import itertools
import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import ezdxf
import numpy as np
import pypdf
import shapely
from ezdxf.addons.drawing import Frontend, RenderContext, config, recorder

from tests.programs import needs
from tests.red_pen import text_box

MM = 25.4 / 72  # in a point
SAME_INK = 0.2  # mm: near enough to tell any two digits 2 mm high apart
SAME_PATTERN = 1.6  # mm: each program starts dashes and hatching where it likes
SAME_LENGTH = 0.12  # of the length of the dashes or the hatching in one direction
SAME_PLACE = 0.4  # mm between the middles of a text in two programs
CAPITAL = 0.716  # of the em, in Helvetica


@dataclass
class Shown:
    """Segments in mm, and texts. Grey ink is dashes and hatching, and is kept apart."""

    lines: list = field(default_factory=list)
    grey: list = field(default_factory=list)
    texts: list = field(default_factory=list)
    paper: tuple = ()

    def add(self, points, is_grey):
        points = [tuple(point) for point in points]
        (self.grey if is_grey else self.lines).extend(itertools.pairwise(points))


class _Frontend(Frontend):
    """Keeps each text that the renderer would letter."""

    texts: list

    def draw_text_entity(self, entity, properties):
        if entity.dxf.text.strip():
            self.texts.append(entity)

    def draw_mtext_entity(self, entity, properties):
        self.texts.append(entity)


def in_ezdxf(layout):
    """Return what ezdxf's renderer shows of a layout. The texts are DXF entities."""
    shown, record = Shown(), recorder.Recorder()
    frontend = _Frontend(RenderContext(layout.doc), record, config.Configuration(min_dash_length=0.01))
    frontend.texts = shown.texts
    frontend.draw_layout(layout)
    for drawn, look in record.player().recordings():
        for points in _polylines(drawn):
            shown.add(points, look.layer.endswith(("HIDDEN", "CENTRE", "HATCH")))
    return shown


def _polylines(drawn):
    if isinstance(drawn, recorder.SolidLinesRecord):
        return drawn.lines.np_vertices().reshape(-1, 2, 2)
    if isinstance(drawn, recorder.PointsRecord):
        points = drawn.points.vertices()
        return [points + points[:1] if len(points) > 2 else points]
    paths = [drawn.path] if isinstance(drawn, recorder.PathRecord) else drawn.paths
    return [list(part.flattening(0.02)) for path in paths for part in path.sub_paths()]


def in_pdf(page):
    """Return the ink of a PDF page, with its dashes laid out. A text is its words, origin, direction and height."""
    shown = Shown(paper=(float(page.mediabox.width) * MM, float(page.mediabox.height) * MM))
    state, saved, paths, numbers = {"matrix": np.eye(3) * MM, "grey": False, "dashes": []}, [], [], []
    content = re.sub(rb"(?s)\((\\.|[^\\)])*\)", b" ", page.get_contents().get_data())  # less its strings
    for word in re.sub(rb"[\[\]]", b" ", content).decode("latin-1").split():
        if word[0] in "0123456789-.":
            numbers.append(float(word))
            continue
        if word == "q":
            saved.append(dict(state))
        elif word == "Q":
            state = saved.pop()
        elif word in ("S", "s", "f", "f*", "B", "B*", "n"):
            _paint(shown, paths, state, word)
            paths = []
        else:
            _follow(word, numbers, state, paths)
        numbers = []
    shown.texts = list(_pdf_texts(page)) if b"Tj" in page.get_contents().get_data() else []
    return shown


def _follow(operator, numbers, state, paths):
    if operator == "cm":
        state["matrix"] = np.column_stack([np.reshape(numbers, (3, 2)), (0, 0, 1)]) @ state["matrix"]
    elif operator in ("RG", "SCN"):
        state["grey"] = len(set(numbers)) == 1 and 0 < numbers[0] < 1
    elif operator == "d":
        state["dashes"] = [length * abs(state["matrix"][0, 0]) for length in numbers[:-1]]
    elif operator == "m":
        paths.append([numbers])
    elif operator == "l":
        paths[-1].append(numbers)
    elif operator == "c":
        t = np.linspace(0, 1, 17)[1:, None]
        weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        paths[-1] += (weights @ np.reshape([*paths[-1][-1], *numbers], (4, 2))).tolist()


def _paint(shown, paths, state, operator):
    for path in (path for path in paths if len(path) > 1 and operator != "n"):
        points = np.array(path if operator == "S" else path + path[:1]) @ state["matrix"][:2, :2]
        points += state["matrix"][2, :2]
        for piece in _dashed(points, state["dashes"]):
            shown.add(piece, state["grey"])


def _dashed(points, dashes):
    if not dashes:
        return [points]
    line = shapely.LineString(points)
    stops = np.cumsum([0, *dashes * (int(line.length / sum(dashes)) + 1)])[:-1].reshape(-1, 2)
    return [shapely.get_coordinates(line.interpolate(np.linspace(*ends, 4))) for ends in stops if ends[0] < line.length]


def _pdf_texts(page):
    """Yield the texts that are in Helvetica alone. Our PDF places each by a matrix in mm."""
    for operands, operator in page.get_contents().operations:
        if operator == b"Tm":
            matrix = np.array(operands, dtype=float)
        elif operator == b"Tf":
            height = float(operands[1]) * CAPITAL
        elif operator == b"Tj":
            yield operands[0].original_bytes.decode("cp1252"), matrix[4:], matrix[:2], height


def in_librecad(file, *options):
    """Return the ink of LibreCAD's print of a file, made with the file's own page set-up but for the options."""
    needs("librecad")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(file, Path(folder, "print.dxf"))
        offscreen = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": folder}
        command = ["librecad", "dxf2pdf", *options, "print.dxf"]
        subprocess.run(command, cwd=folder, env=offscreen, capture_output=True, check=True, timeout=120)
        return in_pdf(pypdf.PdfReader(Path(folder, "print.pdf")).pages[0])


def librecad_differences(file, options=("--scale", "1")):
    """List where LibreCAD shows a file otherwise than ezdxf shows its model space and its layouts."""
    document = ezdxf.readfile(file)
    for viewport in document.query("VIEWPORT"):
        viewport.destroy()
    plain = ezdxf.new(units=document.units)
    space = plain.modelspace()
    for shown in map(in_ezdxf, document.layouts):
        for segments, colour in ((shown.lines, 7), (shown.grey, 8)):
            for ends in segments:
                space.add_line(*ends, dxfattribs={"color": colour})
        for text in shown.texts:
            _add_plain_text(space, text)
    plain.paperspace().dxf.update({"limmin": document.header["$PLIMMIN"], "limmax": document.header["$PLIMMAX"]})
    with tempfile.TemporaryDirectory() as folder:
        plain.saveas(Path(folder, "plain.dxf"))
        prints = [in_librecad(one, *options) for one in (file, plain.filename)]
    assert prints[1].lines
    return ink_differences(*prints)


def _add_plain_text(space, text):
    if text.dxftype() == "MTEXT":
        space.add_foreign_entity(text.copy())
        return
    kept = ("insert", "align_point", "halign", "valign", "height", "rotation", "width", "style")
    space.add_text(text.dxf.text, dxfattribs={name: text.dxf.get(name) for name in kept if text.dxf.hasattr(name)})


def pdf_differences(file, page):
    """List where a PDF page shows a sheet otherwise than ezdxf does."""
    ours, theirs = in_pdf(page), in_ezdxf(ezdxf.readfile(file).modelspace())
    found, left = ink_differences(ours, theirs), list(ours.texts)
    for text in theirs.texts:
        same = [index for index, other in enumerate(left) if _is_same_text(text, *other)]
        found += [] if same else [f"the PDF lacks '{text.plain_text()}'"]
        left = [other for index, other in enumerate(left) if index not in same[:1]]
    return found + [f"only the PDF has '{words}'" for words, *_ in left]


def _is_same_text(text, words, origin, direction, height):
    if text.plain_text() != words or abs(text.dxf.height - height) > 0.05:
        return False
    turn = np.degrees(np.arctan2(*direction[::-1])) - text.dxf.rotation
    start = text_box(text).exterior.coords[3]
    return abs((turn + 180) % 360 - 180) < 0.1 and np.hypot(*(origin - start)) < SAME_PLACE


def ink_differences(first, second):
    """List the 10 mm squares in which one has ink that the other lacks, and patterns that are not as dense."""
    found = []
    for name, one, other in (("first", first, second), ("second", second, first)):
        strays = [
            *_strays(one.lines, other.lines, SAME_INK),
            *_strays(one.grey, other.grey + other.lines, SAME_PATTERN),
        ]
        found += [f"only the {name} has ink at {place}" for place in sorted(set(strays))]
    lengths = np.array([_length_by_direction(shown.grey) for shown in (first, second)])
    for step in np.flatnonzero(np.ptp(lengths, axis=0) > SAME_LENGTH * lengths.max(axis=0) + 10):
        found.append(f"dashes or hatching at {15 * step}° are {lengths[:, step].round()} mm long")
    return found


def _strays(segments, others, within):
    if not segments:
        return []
    lines = shapely.linestrings(segments)
    points = np.unique(shapely.get_coordinates(shapely.segmentize(lines[shapely.length(lines) > 0], 1.0)), axis=0)
    tree = shapely.STRtree(shapely.linestrings(others) if others else [])
    near, _ = tree.query(shapely.points(points), predicate="dwithin", distance=within)
    return map(tuple, (np.delete(points, near, axis=0) // 10 * 10).astype(int).tolist())


def _length_by_direction(segments):
    x, y = np.diff(np.reshape(segments, (-1, 2, 2)), axis=1)[:, 0].T
    return np.bincount(np.round(np.degrees(np.arctan2(y, x)) / 15).astype(int) % 12, np.hypot(x, y), minlength=12)
