import pytest
from playwright.sync_api import sync_playwright

from tests.page.browsing import Shown
from tests.programs import needs


@pytest.fixture(scope="module")
def browser():
    chromium = needs("chromium")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium)
        yield launched
        launched.close()


@pytest.fixture
def show(browser):
    """A function that opens a folder's page. Afterwards, no page may have logged an error or made a request."""
    opened = []

    def open_page(folder, **options):
        opened.append(Shown(browser, folder / "review.html", **options))
        return opened[-1]

    yield open_page
    for shown in opened:
        shown.page.context.close()
        assert shown.errors == []
        assert shown.requests == [shown.address]
