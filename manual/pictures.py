"""Makes every picture in docs/images from real runs: `python -m manual.pictures [NAME ...]`, or `make pictures`.

Most are taken of the files that a page's own commands write. The connections come from small models of their own.
"""

import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import pypdf
from PIL import Image

from manual import camera
from manual.steps import ROOT, Reader

sys.path.append(str(ROOT / "samples"))  # which only pytest finds by itself

import connection_pictures
import freecad_picture

IMAGES = ROOT / "docs" / "images"
SKETCH_SCALE = 0.65  # pixels for each mm of the sketch


def rafter(reader: Reader) -> Image.Image:
    """Return the whole sheet of the demo's rafter."""
    pdf = reader.follow("README.md") / "demo/out/drawings.pdf"
    pages = enumerate(pypdf.PdfReader(pdf).pages, start=1)
    return camera.sheet(pdf, next(number for number, page in pages if "RAFTER" in page.extract_text()), dpi=90)


def review_page(reader: Reader) -> Image.Image:
    """Return the demo's 3D page, at the rafter's end plate."""
    return _review_page(reader.follow("README.md") / "demo/out", search="r1 to p3", size=(1300, 700))


def tutorial_review(reader: Reader) -> Image.Image:
    """Return the 3D page at the demo's one review entry."""
    return _review_page(reader.follow("README.md") / "demo/out", search="", size=(1200, 680))


def tutorial_base(reader: Reader) -> Image.Image:
    """Return the section at the base of the tutorial's column."""
    return camera.part_of_sheet(_tutorial_pdf(reader), "SECTION A-A", (-37, -154, 68, 10), dpi=100)


def tutorial_revision(reader: Reader) -> Image.Image:
    """Return the weld table, the revision table and the title block of the tutorial's column."""
    return camera.part_of_sheet(_tutorial_pdf(reader), "WELDS FOR ONE", (-1, -5, 180.3, 103.8))


def tutorial_calculation(reader: Reader) -> Image.Image:
    """Return the start of the calculation of the demo's bracket."""
    with camera.browser(1000, 608) as page:
        page.goto((reader.follow("README.md") / "demo/out/report.html").as_uri())
        page.locator("h3", has_text="C3-J10").evaluate("heading => heading.scrollIntoView()")
        return camera.trimmed(camera.screen(page))


def sketch(reader: Reader) -> Image.Image:
    """Return the demo's sketch, and its copy with the welds."""
    folder = reader.follow("docs/how-to-sketch.md") / "demo"
    names = "sketch.dxf", "gusset/sketch_welded.dxf"
    return camera.side_by_side(*(camera.drawing(folder / name, SKETCH_SCALE) for name in names))


def joint_file(reader: Reader) -> Image.Image:
    """Return the views of the angle on its gusset."""
    pdf = reader.follow("docs/how-to-joint-file.md") / "brace/drawings.pdf"
    return camera.part_of_sheet(pdf, "ELEVATION", (-138, -135, 256, 9), dpi=85)


def template(reader: Reader) -> Image.Image:
    """Return the sheet in the demo's frame."""
    return camera.sheet(reader.follow("docs/how-to-template.md") / "demo/framed/drawings.pdf", dpi=80)


def freecad(reader: Reader) -> Image.Image:
    """Return FreeCAD's window, with the workbench's panel."""
    (folder := reader.scratch / "freecad").mkdir()
    return freecad_picture.window_picture(folder)


def connection(kind: str, reader: Reader) -> str:
    """Return the SVG of one kind of connection."""
    return connection_pictures.picture_of(kind, reader.scratch) + "\n"


def _tutorial_pdf(reader: Reader) -> Path:
    return reader.follow("docs/tutorial.md") / "demo/issued/drawings.pdf"


def _review_page(folder: Path, search: str, size: tuple[int, int]) -> Image.Image:
    """Return the 3D page at the first row that a search finds. The list holds only the rows that are in sight."""
    with camera.browser(*size) as page:
        page.goto((folder / "review.html").as_uri())
        page.wait_for_selector("body[data-view=ready]")
        page.fill("#search", search)
        page.locator("#list [role=option]", has_text=search).first.click()
        page.fill("#search", "")
        page.mouse.move(size[0] / 2, size[1] / 2)
        page.mouse.wheel(0, 200)
        page.wait_for_timeout(1000)
        return camera.screen(page)


MAKERS: dict[str, Callable[[Reader], Image.Image | str]] = {
    "rafter.png": rafter,
    "review-page.png": review_page,
    "tutorial-base.png": tutorial_base,
    "tutorial-review.png": tutorial_review,
    "tutorial-calculation.png": tutorial_calculation,
    "tutorial-revision.png": tutorial_revision,
    "freecad.png": freecad,
    "sketch.png": sketch,
    "joint-file.png": joint_file,
    "template.png": template,
    **{f"{kind.replace(' ', '-')}.svg": partial(connection, kind) for kind in connection_pictures.MODELS},
}


def make(names: Sequence[str], reader: Reader) -> None:
    """Write the named pictures."""
    if unknown := [name for name in names if name not in MAKERS]:
        raise SystemExit(f"There is no picture {unknown[0]}. Choose from: {', '.join(MAKERS)}.")
    for name in names:
        print(name, flush=True)
        picture = MAKERS[name](reader)
        if isinstance(picture, str):
            (IMAGES / name).write_text(picture, encoding="utf-8")
        else:
            camera.save(picture, IMAGES / name)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        make(sys.argv[1:] or list(MAKERS), Reader(Path(scratch)))
