"""A review page in Chromium, read as a user reads it: by its words and its pixels."""

import io

import numpy as np
from PIL import Image

TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
HUES = {
    "red": lambda r, g, b: (r > 2.5 * g) & (r > 2.5 * b) & (r > 100),
    "green": lambda r, g, b: (g > 2.5 * r) & (g > 1.6 * b) & (g > 80),
    "amber": lambda r, g, b: (r > 1.25 * g) & (g > 3 * b) & (g > 0.55 * r),
    "violet": lambda r, g, b: (b > 1.35 * g) & (r > 1.1 * g),
    "steel": lambda r, g, b: (abs(r - b) < 25) & (abs(g - b) < 25) & (g < 205),
}


class Shown:
    def __init__(self, browser, path, *, size=(1200, 640), before="", **options):
        viewport = {"width": size[0], "height": size[1]}
        self.page = browser.new_context(viewport=viewport, offline=True, reduced_motion="reduce", **options).new_page()
        self.address, self.errors, self.requests = path.as_uri(), [], []
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("dialog", lambda dialog: (self.errors.append(dialog.message), dialog.dismiss()))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.set_default_timeout(90_000)
        if before:
            self.page.add_init_script(before)
        self.page.goto(self.address)
        self.page.wait_for_selector("body[data-view]")

    def rows(self):
        """Return the first line of each row of the list that is drawn."""
        return self.page.locator("#list [role=option] b").all_text_contents()

    def selected(self):
        return self.page.locator("#list [aria-selected=true] b").all_text_contents()

    def choose(self, words):
        self.page.locator("#list [role=option]", has_text=words).first.click()

    def details(self):
        return self.page.inner_text("#details")

    def look(self):
        """Return, by hue, the places in the window of the view's pixels. Its buttons and its legend are left out."""
        self.page.evaluate(TWO_FRAMES)
        box = self.page.locator("#canvas").bounding_box()
        clip = box | {"y": box["y"] + 50, "height": box["height"] - 125}
        pixels = np.asarray(Image.open(io.BytesIO(self.page.screenshot(clip=clip))).convert("RGB"), float)
        return {
            name: np.argwhere(test(*pixels.transpose(2, 0, 1)))[:, ::-1] + (clip["x"], clip["y"])
            for name, test in HUES.items()
        }

    def click(self, pixels):
        """Click, with the mouse, the middle one of these pixels."""
        self.page.mouse.click(*pixels[len(pixels) // 2])
