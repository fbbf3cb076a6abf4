"""Every picture in the manual is made by a script, and every picture that is kept is used."""

import re

from manual.pictures import IMAGES, MAKERS
from manual.steps import ROOT


def test_the_pictures_that_are_used_kept_and_made_are_the_same():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
    used = {name for page in pages for name in re.findall(r"images/([\w.-]+\.\w+)", page.read_text(encoding="utf-8"))}
    assert used == set(MAKERS) == {path.name for path in IMAGES.iterdir()}
