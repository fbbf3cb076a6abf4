"""Takes the manual's picture of review.html, from the portal frame with its forces. It needs Chromium.

python samples/review_page_picture.py docs/images/review-page.png
"""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright
from portal_frame import portal_frame

import weldbim

FORCES = Path(__file__).with_name("portal_frame_forces.csv")
JOINT = "r1 to p3"  # the rafter on its end plate at the eaves


def take_picture(page_file: Path, target: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1400, "height": 760}, reduced_motion="reduce")
        page.goto(page_file.as_uri())
        page.wait_for_selector("body[data-view=ready]")
        page.locator("#list [role=option]", has_text=JOINT).first.click()
        page.mouse.move(700, 400)
        page.mouse.wheel(0, 200)
        page.wait_for_timeout(1000)
        page.screenshot(path=target)
        browser.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        weldbim.detail(portal_frame().write(Path(scratch, "portal_frame.ifc")), Path(scratch, "out"), loads=FORCES)
        take_picture(Path(scratch, "out", "review.html"), Path(sys.argv[1]))
