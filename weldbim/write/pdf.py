"""`drawings.pdf`: every sheet, as vectors at its true size, with text that can be searched."""

import io
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFError, TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pdfgeom import bezierArc

from weldbim.draft.paper.lettering import CAPITAL, SPARE, text_width
from weldbim.draft.paper.shapes import LAYERS, Curve, Hatch, Line, Sheet, Text, axes_at, flattened, hatch_strokes
from weldbim.geometry.vectors import Floats
from weldbim.library_settings import temporary_setting
from weldbim.write.svg import COLOURS

# Helvetica covers Western European text. Other letters are embedded from the first of these that the machine has;
# failing that, they are left to the viewer's own Chinese font, which also has Cyrillic and Greek.
SYSTEM_FONTS = (
    "LiberationSans-Regular.ttf",
    "arial.ttf",
    "Arial.ttf",
    "DejaVuSans.ttf",
    "Arial Unicode.ttf",
    "msyh.ttc",
    "wqy-microhei.ttc",
    "DroidSansFallbackFull.ttf",
)
FONT_FOLDERS = ("/usr/share/fonts", "/Library/Fonts", "/System/Library/Fonts", "C:/Windows/Fonts")
VIEWERS_FONT = "STSong-Light"
MOST_NAMED = 5  # texts in a notice
NO_WIDTH = 1e-9  # mm: the least that text is taken to measure, so that nothing is divided by 0

_ESCAPES = str.maketrans({"(": r"\(", ")": r"\)", "\\": r"\\"})
_CIRCLE = np.vstack([(1, 0), np.array(bezierArc(-1, -1, 1, 1, 0, 360))[:, 2:].reshape(-1, 2)])  # of unit radius
_CIRCLE_PATH = "{:.3f} {:.3f} m " + ("{:.3f} " * 6 + "c ") * 4


@temporary_setting(rl_config, "useA85", 0)  # binary streams are smaller, and far quicker to write
def drawings_pdf(sheets: Sequence[Sheet], title: str) -> bytes:
    """Return a PDF with a page and a bookmark for each sheet."""
    stream = io.BytesIO()
    canvas = Canvas(stream, invariant=True, pageCompression=1)
    canvas.setTitle(title)
    canvas.setCreator("weldbim")
    for number, sheet in enumerate(sheets):
        canvas.setPageSize((sheet.size[0] * mm, sheet.size[1] * mm))
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(sheet.name, str(number))
        canvas.scale(mm, mm)
        canvas.setLineJoin(1)
        in_order = sorted(flattened(sheet.shapes), key=lambda shape: shape.layer)
        for name, shapes in groupby(in_order, lambda shape: shape.layer):
            _draw_layer(canvas, name, list(shapes))
        canvas.showPage()
    if not sheets:
        canvas.drawString(20 * mm, 270 * mm, "There are no welded assemblies to draw.")
    canvas.showOutline()
    canvas.save()
    return stream.getvalue()


def font_notices(sheets: Sequence[Sheet], file_name: str) -> list[str]:
    """Return a notice that names the text which the PDF of these sheets cannot be trusted to show, if there is any."""
    texts = (shape.text for sheet in sheets for shape in flattened(sheet.shapes) if isinstance(shape, Text))
    lost = [f'"{text}"' for text in dict.fromkeys(texts) if not text.isascii() and any(map(_cannot_write, text))]
    named = ", ".join(lost[:MOST_NAMED]) + (f" and {len(lost) - MOST_NAMED} more" if len(lost) > MOST_NAMED else "")
    notice = f"{file_name} has no font that can write {named}, and may show such text wrongly. The DXF has it right."
    return [notice] if lost else []


def _cannot_write(letter: str) -> bool:
    """Return whether no font has a letter, or its script runs from right to left, which the PDF's text does not."""
    return _font_for(letter) == VIEWERS_FONT or unicodedata.bidirectional(letter) in ("R", "AL")


def _path_operators(points: Floats) -> str:
    return ("%.2f %.2f m " + "%.2f %.2f l " * (len(points) - 1)) % tuple(points.ravel().tolist())


def _draw_layer(canvas: Any, name: str, shapes: list[Line | Curve | Text | Hatch]) -> None:
    layer = LAYERS[name]
    canvas.setStrokeColor(HexColor(COLOURS[layer.colour]))
    canvas.setFillColor(HexColor(COLOURS[layer.colour]))
    canvas.setLineWidth(layer.weight)
    canvas.setDash(list(layer.dashes))
    for shape in shapes:
        match shape:
            case Line():
                canvas.addLiteral(
                    _path_operators(shape.points) + ("f" if shape.filled else "s" if shape.closed else "S")
                )
            case Hatch():
                canvas.addLiteral("".join(map(_path_operators, hatch_strokes(shape))) + "S")
            case Curve() if shape.sweep >= 360:
                canvas.addLiteral(_circle_operators(shape) + ("f" if shape.filled else "s"))
            case Curve():
                canvas.arc(*(shape.centre - shape.radius), *(shape.centre + shape.radius), shape.start, shape.sweep)
    texts = [shape for shape in shapes if isinstance(shape, Text) and shape.text]
    for (is_plain, height), alike in groupby(texts, lambda one: (_is_plain(one.text), one.height)):
        if is_plain:
            canvas.setFont("Helvetica", height / CAPITAL)
            canvas.addLiteral("\n".join(map(_plain_text_operators, alike)))
        else:
            for shape in alike:
                _draw_text(canvas, shape)


def _circle_operators(circle: Curve) -> str:
    return _CIRCLE_PATH.format(*(circle.centre + circle.radius * _CIRCLE).ravel().tolist())


def _is_plain(text: str) -> bool:
    return text.isascii() and text.isprintable()


def _plain_text_operators(shape: Text) -> str:
    """Return the operators for a line of ASCII in the font that is set. reportlab's own way is far slower."""
    matrix = " ".join(f"{factor:.4f}" for factor in _text_matrix(shape, [("Helvetica", shape.text)]))
    return f"BT {matrix} Tm ({shape.text.translate(_ESCAPES)}) Tj ET"


def _draw_text(canvas: Any, shape: Text) -> None:
    """Draw a line of text, with each letter in the first font that has it."""
    pieces = [(font, "".join(letters)) for font, letters in groupby(shape.text, _font_for)]
    text = canvas.beginText()
    text.setTextTransform(*_text_matrix(shape, pieces))
    for font, words in pieces:
        text.setFont(font, shape.height / CAPITAL)
        text.textOut(words)
    canvas.drawText(text)


def _text_matrix(shape: Text, pieces: list[tuple[str, str]]) -> list[float]:
    """Return the matrix that places a text, squeezed if its fonts are wider than the room that was left for it."""
    natural = sum(_width_in_ems(words, font) for font, words in pieces) * shape.height / CAPITAL
    width = min(natural, text_width(shape.text, shape.height) * (1 + 1 / SPARE) / 2)
    back = width * {"left": 0, "centre": 0.5, "right": 1}[shape.align]
    squeeze = width / max(natural, NO_WIDTH)
    (cosine, sine), (x, y) = axes_at(shape.angle)[0].tolist(), shape.at.tolist()
    return [squeeze * cosine, squeeze * sine, -sine, cosine, x - back * cosine, y - back * sine]


@lru_cache(maxsize=4096)
def _width_in_ems(words: str, font: str) -> float:
    return float(pdfmetrics.stringWidth(words, font, 1))


@cache
def _font_for(letter: str) -> str:
    """Return the name of the first font that has a letter."""
    if letter.encode("cp1252", errors="ignore"):
        return "Helvetica"
    for name in SYSTEM_FONTS:
        if (font := _system_font(name)) and font.face.charToGlyph.get(ord(letter)):
            return name
    pdfmetrics.registerFont(UnicodeCIDFont(VIEWERS_FONT))
    return VIEWERS_FONT


@cache
def _system_font(name: str) -> Any:
    """Register and return the machine's font with this file name, or None if it has none that can be read."""
    for path in (path for folder in FONT_FOLDERS for path in sorted(Path(folder).rglob(name))):
        try:
            font = TTFont(name, str(path))
        except (TTFError, OSError):
            continue
        pdfmetrics.registerFont(font)
        return font
    return None
