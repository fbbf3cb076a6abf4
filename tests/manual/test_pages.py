"""The README, the tutorial and the how-to pages are followed word for word, each in an empty folder."""

import pytest

from manual.steps import ROOT, PageError, Reader, missing_files

PAGES = ["README.md", "docs/tutorial.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/how-to-*.md"))]


def test_each_page_prints_what_it_shows_and_writes_the_files_that_it_names(tmp_path, subtests):
    reader = Reader(tmp_path)  # one for all the pages, so that the demo runs once
    for page in PAGES:
        with subtests.test(page):
            assert missing_files((ROOT / page).read_text(encoding="utf-8"), reader.follow(page)) == []
    assert (reader.follow("README.md") / "FreeCAD" / "Mod" / "weldbim" / "package.xml").is_file()
    rows = (tmp_path / "demo" / "forces.csv").read_text().splitlines()
    tutorial = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8").splitlines()
    quoted = [line.strip("| ").replace(" | ", ",") for line in tutorial if line.startswith("| ")]
    assert quoted and set(quoted) <= set(rows)


@pytest.mark.parametrize(
    "text, complaint",
    [
        ("```sh\nweldbim --version\n```\n\n```text\nweldbim ... of tomorrow\n```\n", "The page shows"),
        ("```sh\nweldbim --no-such-flag\n```\n", "status 2"),
        ("```sh\ncp a b\n```\n", "not a command that every reader has"),
        ("```\nweldbim --version\n```\n", "not marked"),
        ("Save this:\n\n```toml\nleg = 6\n```\n", "No file is named"),
    ],
)
def test_a_step_that_is_untrue_or_cannot_be_followed_is_found(tmp_path, text, complaint):
    with pytest.raises(PageError, match=complaint):
        Reader(tmp_path).follow_text(text, tmp_path)


def test_a_file_that_is_named_but_never_written_is_found(tmp_path):
    text = "Save this as `a.toml`:\n\n```toml\nleg = 6\n```\n\nOpen `out/drawings.pdf`.\n"
    Reader(tmp_path).follow_text(text, tmp_path)
    assert missing_files(text, tmp_path) == ["out/drawings.pdf"]
