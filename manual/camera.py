"""Takes pictures of sheets, drawings and web pages. It needs Poppler's pdftoppm, and Chromium."""

import io
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import ezdxf
import pypdf
from ezdxf.addons.drawing import Frontend, RenderContext, config, layout, svg
from PIL import Image, ImageChops, ImageOps
from playwright.sync_api import Page, sync_playwright

MM_PER_INCH, POINTS_PER_INCH, PIXELS_PER_INCH = 25.4, 72, 96
LINE_WIDTH = 0.0016  # of a drawing's longer side
MARGIN = 12  # pixels of white round a picture that has been trimmed
COLOURS = 256  # in a saved picture's palette
SETTLED = 2000  # the palette is refined until fewer pixels than this change colour; without that, a pale sky is tinted


def sheet(pdf: Path, page: int = 1, dpi: int = 100) -> Image.Image:
    """Return a whole page of a PDF."""
    command = ["pdftoppm", "-png", "-singlefile", "-f", str(page), "-r", str(dpi), str(pdf)]
    return _opened(subprocess.run(command, capture_output=True, check=True).stdout)


def part_of_sheet(pdf: Path, words: str, box: tuple[float, float, float, float], dpi: int = 130) -> Image.Image:
    """Return a box on a PDF's first page. Its left, top, right and bottom are in mm from the start of some words."""
    page, found = pypdf.PdfReader(pdf).pages[0], []

    def note(text: str, to_page: list[float], matrix: list[float], *_: object) -> None:
        if text.strip().startswith(words):
            found.append(pypdf.Transformation(tuple(to_page)).apply_on(matrix[4:]))

    page.extract_text(visitor_text=note)
    if not found:
        raise SystemExit(f"{pdf} does not have the words '{words}'.")
    x, y = found[0][0] / POINTS_PER_INCH, (page.mediabox.height - found[0][1]) / POINTS_PER_INCH
    edges = [round((start + mm / MM_PER_INCH) * dpi) for start, mm in zip((x, y, x, y), box, strict=True)]
    return trimmed(sheet(pdf, dpi=dpi).crop(tuple(edges)))


def drawing(dxf: Path, pixels_per_mm: float) -> Image.Image:
    """Return a DXF file's model space, on white."""
    document, backend = ezdxf.readfile(dxf), svg.SVGBackend()
    style = config.Configuration(
        background_policy=config.BackgroundPolicy.WHITE,
        lineweight_policy=config.LineweightPolicy.RELATIVE_FIXED,
    )
    Frontend(RenderContext(document), backend, style).draw_layout(document.modelspace())
    paper = layout.Page(0, 0, layout.Units.px, layout.Margins.all(MARGIN))
    scale = pixels_per_mm * MM_PER_INCH / PIXELS_PER_INCH
    settings = layout.Settings(fit_page=False, scale=scale, max_stroke_width=LINE_WIDTH, fixed_stroke_width=1)
    with browser(1600, 1200) as page:
        page.set_content(backend.get_string(paper, settings=settings, xml_declaration=False))
        return trimmed(screen(page))


@contextmanager
def browser(width: int, height: int) -> Iterator[Page]:
    """Yield an empty page in a window of this size."""
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = chromium.new_page(viewport={"width": width, "height": height}, reduced_motion="reduce")
        page.set_default_timeout(120_000)  # ms: without a graphics card, the 3D view is slow
        yield page
        chromium.close()


def screen(page: Page) -> Image.Image:
    """Return what a browser's window shows."""
    return _opened(page.screenshot())


def trimmed(picture: Image.Image) -> Image.Image:
    """Return a picture with an even margin of white."""
    return ImageOps.expand(picture.crop(ImageChops.invert(picture).getbbox()), MARGIN, "white")


def side_by_side(left: Image.Image, right: Image.Image) -> Image.Image:
    """Return two pictures as one, with their tops level."""
    start = left.width + 3 * MARGIN
    both = Image.new("RGB", (start + right.width, max(left.height, right.height)), "white")
    both.paste(left)
    both.paste(right, (start, 0))
    return both


def save(picture: Image.Image, path: Path) -> None:
    """Write a picture as a PNG with a palette, which is about a third of the size."""
    picture.convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=SETTLED, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def _opened(png: bytes) -> Image.Image:
    return Image.open(io.BytesIO(png)).convert("RGB")
