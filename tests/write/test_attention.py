"""What the report opens with."""

import re
from dataclasses import replace

import pytest
from ifc_writer import Model
from lxml import html

from tests.scenes import stem, tee
from tests.write.test_bcf import apart, design, moved
from weldbim.write.html.report import report_html


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    """Four like tees, of which one passes, two fail and one has no forces; a tee with zero forces; and a contact."""
    folder = tmp_path_factory.mktemp("attention")
    like = [piece for number in range(4) for piece in moved(tee(), (0, 2000 * number, 0), f"A#{number}")]
    idle = moved([tee()[0], replace(stem(thickness=12), mark="<i>idle")], (6000, 0, 0), "B")
    model = Model([*like, *idle, *apart()])
    ids = [part.id for part in design(folder, model).parts]
    pulls = [(ids[at + 1], ids[at], force) for at, force in ((0, 10), (2, 900), (4, 2000), (8, 0))]
    return html.fromstring(report_html(design(folder, model, pulls), []))


def words(element):
    return " ".join(element.text_content().split())


def test_totals_come_first_then_failures_review_entries_reasons_and_the_table(page):
    order = (
        "Joints: 2 fail, 1 pass, 2 unchecked",
        "2 joints fail",
        "for review",
        "Why joints are unchecked",
        "All joints",
    )
    places = [words(page).index(phrase) for phrase in order]
    assert places == sorted(places)


def test_a_failure_counts_only_the_like_joints_that_fail(page):
    (item,) = page.get_element_by_id("failures").iter("li")
    assert re.fullmatch(r"A-J1 stem to base: .+, at a ratio of [\d.]+ \(2 of 4 alike\)", words(item))


def test_unchecked_joints_are_listed_by_reason(page):
    assert [words(one) for one in page.get_element_by_id("unchecked").iter("details")] == [
        "1 joint: every force is zero B-J1 <i>idle to base",
        "1 joint: no forces are given A-J1 stem to base",
    ]


def test_each_link_leads_to_its_joint_or_its_entry(page):
    links = page.xpath("//section[contains(@class, 'attention')]//a")
    assert len(links) >= 5
    for link in links:
        assert words(page.get_element_by_id(link.get("href")[1:])).startswith(words(link))
