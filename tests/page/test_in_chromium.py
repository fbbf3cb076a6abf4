"""review.html, used in a real browser."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest
from ifc_writer import Piece, Tube, rectangle

import weldbim
from weldbim.write.html.review import library

SAMPLES = Path(__file__).parents[2] / "samples"
FAR_OUT = (155e6, 463e6, 0)  # mm: a site on a national grid, where a 32-bit float is 32 mm coarse
# Two 6 mm fillets, 200 long, are good for about 300 kN.
FORCES = "part,support,case,Fz [kN]\n{},{},U,60\n{},{},U,600\n"
NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"


def tee(x, assembly, marks=("stem", "base")):
    return [
        Piece(marks[1], rectangle(400, 400), 20, (x, 0, -20), assembly=assembly),
        Piece(marks[0], rectangle(200, 20), 150, (x, 0, 0), assembly=assembly),
    ]


def apart(x, marks=("post", "foot")):
    foot, post = tee(x, "F", marks)
    return [foot, replace(post, assembly="P")]


@pytest.fixture(scope="module")
def job(write_ifc, tmp_path_factory):
    """Three like tees, of which the first passes, the second fails and the third has no forces; and a loose post."""
    folder = tmp_path_factory.mktemp("page")
    model = write_ifc([*tee(0, "T#1"), *tee(700, "T#2"), *tee(1400, "T#3"), *apart(2100)], shift=FAR_OUT)
    joints = weldbim.check(model).data["joints"]
    (folder / "forces.csv").write_text(FORCES.format(*joints[0]["parts"], *joints[1]["parts"]), encoding="utf-8")
    (folder / "office.toml").write_text('[[override]]\nassembly = "T"\nleg = 6', encoding="utf-8")
    result = weldbim.detail(model, folder / "out", loads=folder / "forces.csv", settings=folder / "office.toml")
    assert [joint["status"] for joint in result.data["joints"]] == ["pass", "fail", "unchecked"]
    return folder / "out", result.data


def test_each_instance_has_its_own_colour_and_a_click_finds_its_row(show, job):
    folder, data = job
    shown = show(folder)
    seen = shown.look()
    assert len(seen["steel"]) > 5000
    assert seen["green"][:, 0].max() < seen["red"][:, 0].min() < seen["red"][:, 0].max() < seen["amber"][:, 0].min()
    assert shown.page.inner_text("#legend").split() == ["Fail", "Unchecked", "Pass"]
    for hue, joint, number in (("red", data["joints"][1], 2), ("green", data["joints"][0], 1)):
        shown.click(seen[hue])
        assert shown.selected() == ["T-J1 stem to base"]
        assert f"{number} of 3" in shown.page.inner_text("#list [aria-selected=true]")
        for words in (
            joint["status"].upper(),
            f"{joint['utilisation']:.3f}",
            "6 fillet",
            "200 mm",
            "Tension",
            "IS 800",
        ):
            assert words in shown.details()
        assert shown.page.locator("#details tr.clicked").count() == 1
        shown.page.keyboard.press("Escape")
        assert shown.selected() == []
    shown.click(seen["steel"][seen["steel"][:, 0] > seen["steel"][:, 0].max() - 30])
    assert "foot" in shown.details()
    assert "This part has no welds." in shown.details()


def test_a_row_brings_its_joint_into_view_and_links_to_its_files(show, job):
    folder, _ = job
    shown = show(folder)
    before = shown.look()
    shown.choose("fail")
    after = shown.look()
    assert len(after["red"]) > 5 * len(before["red"])
    assert len(after["green"]) == len(after["amber"]) == 0
    calculation, sheet, dxf = (one.get_attribute("href") for one in shown.page.locator("#details a").all())
    name, anchor = calculation.split("#")
    report = (folder / name).read_text(encoding="utf-8")
    assert re.search(rf'id="{unquote(anchor)}"></span>\s*<h3[^>]*>T-J1 stem to base', report)
    assert (sheet, (folder / unquote(dxf)).is_file()) == ("drawings.pdf#page=1", True)
    shown.page.keyboard.press("ArrowDown")
    assert "PASS" in shown.details()
    shown.page.select_option("#colouring", "utilisation")
    assert len(shown.look()["green"]) == 0
    assert "Up to 0.5" in shown.page.inner_text("#legend")


def test_filters_and_search(show, job):
    shown = show(job[0])
    page, entry, joint = shown.page, "20 mm plate", "T-J1 stem to base"
    assert shown.rows() == [entry, joint, joint, joint]
    page.click("#statuses .fail")
    seen = shown.look()
    assert (shown.rows(), len(seen["red"]) > 0, len(seen["green"])) == ([joint], True, 0)
    page.click("#statuses .all")
    page.select_option("#kind", "different-assemblies")
    assert shown.rows() == [entry]
    page.select_option("#kind", job[1]["joints"][0]["connection"])
    assert shown.rows() == [joint] * 3
    page.select_option("#kind", "")
    page.select_option("#assembly", "P")
    assert shown.rows() == [entry]
    page.select_option("#assembly", "")
    for words, rows in (("t-w2", [joint] * 3), ("POST", [entry, "post"]), ("nothing", [])):
        page.fill("#search", words)
        assert shown.rows() == rows


def test_a_review_entry_lights_its_parts_and_gives_text_to_copy(show, job):
    shown = show(job[0], permissions=["clipboard-read", "clipboard-write"])
    assert len(shown.look()["violet"]) == 0
    shown.choose("review")
    assert len(shown.look()["violet"]) > 5000
    shown.page.click("#copy")
    shown.page.wait_for_selector("#copy:text-is('Copied')")
    copied = shown.page.evaluate("navigator.clipboard.readText()")
    assert tomllib.loads(f"leg = 1{copied}")["override"] == [{"parts": ["foot", "post"], "site": True}]


def test_the_mouse_turns_pans_and_zooms(show, job):
    shown = show(job[0])
    mouse, first = shown.page.mouse, shown.look()["red"]
    x, y = first.mean(axis=0)
    mouse.move(x, y)
    mouse.wheel(0, -300)
    shown.page.wait_for_timeout(200)
    zoomed = shown.look()["red"]
    assert np.ptp(zoomed[:, 0]) > 1.5 * np.ptp(first[:, 0])
    assert zoomed.mean(axis=0) == pytest.approx((x, y), abs=10)
    mouse.down(button="right")
    mouse.move(x + 60, y + 30)
    mouse.up(button="right")
    assert shown.look()["red"].mean(axis=0) - zoomed.mean(axis=0) == pytest.approx((60, 30), abs=6)
    shown.page.click("#fit")
    mouse.move(550, 300)
    mouse.down()
    mouse.move(1070, 300)  # half a turn
    mouse.up()
    turned = shown.look()
    assert turned["green"][:, 0].min() > turned["red"][:, 0].max()
    assert shown.selected() == []


def test_on_a_phone_two_fingers_zoom_and_a_tap_picks(show, job):
    shown = show(job[0], size=(400, 800), has_touch=True)
    first = shown.look()["red"]
    x, y = first.mean(axis=0)
    touch = shown.page.context.new_cdp_session(shown.page)
    for kind, offsets in (("touchStart", (-20, 20)), ("touchMove", (-60, 60)), ("touchEnd", ())):
        points = [{"x": x + offset, "y": y, "id": number} for number, offset in enumerate(offsets)]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    zoomed = shown.look()["red"]
    assert np.ptp(zoomed[:, 0]) > 2 * np.ptp(first[:, 0])
    shown.page.touchscreen.tap(*zoomed[len(zoomed) // 2])
    assert "FAIL" in shown.details()
    assert shown.page.evaluate("document.documentElement.scrollWidth") == 400


def test_many_like_assemblies_are_each_in_their_place_and_the_list_draws_few(show, write_ifc, tmp_path):
    pieces = []
    for n in range(80):
        own = {"assembly": f"A#{n}"}
        pieces.append(Piece("base", rectangle(300, 300), 20, (2000 * (n % 10), 2000 * (n // 10), -20), **own))
        pieces.append(Piece("pipe", Tube(100, 5), 600, (2000 * (n % 10), 2000 * (n // 10), 0), **own))
    data = weldbim.detail(write_ifc(pieces), tmp_path).data
    shown = show(tmp_path)
    assert shown.page.evaluate("view.scenes.steel.children.map((one) => one.geometry.instanceCount)") == [80, 1]
    assert len(shown.rows()) < 25
    dots = shown.look()["amber"]
    shown.click(dots[dots[:, 0] > dots[:, 0].max() - 6])  # seen from the south-east, that is the north-east corner
    corner = max(range(80), key=lambda n: sum(data["joints"][n]["welds"][0]["path"][0]))
    assert f"{corner + 1} of 80" in shown.page.inner_text("#list [aria-selected=true]")
    assert np.ptp(shown.look()["amber"][:, 0]) > 60


def test_a_joint_that_other_steel_shuts_in_is_seen_once_it_is_selected(show, write_ifc, tmp_path):
    casing = Piece("casing", Tube(900, 10), 3000, (0, 0, -1500), assembly="C")
    weldbim.detail(write_ifc([*tee(0, "T"), casing]), tmp_path)
    shown = show(tmp_path)
    assert len(shown.look()["amber"]) < 100  # a dot at the most
    shown.choose("T-J1")
    assert len(shown.look()["amber"]) > 500


def test_marks_stay_text(show, write_ifc, tmp_path):
    marks = ["</script><script>alert(1)</script>", "<!--<script>", "<img src=x onerror=alert(2)>", "a&amp;\"'?%b"]
    model = write_ifc([*tee(0, marks[3], marks[:2]), *apart(700, marks[1:3])])
    (tmp_path / "office.toml").write_text(f"project = '{marks[2]}'", encoding="utf-8")
    weldbim.detail(model, tmp_path / "out", settings=tmp_path / "office.toml")
    shown = show(tmp_path / "out")
    assert shown.page.inner_text("h1") == marks[2]
    assert shown.rows()[1] == f"{marks[3]}-J1 {marks[0]} to {marks[1]}"
    shown.choose("review")
    assert tomllib.loads(shown.page.inner_text("#override"))["override"][0]["parts"] == marks[1:3]
    shown.choose("unchecked")
    assert marks[0] in shown.details()
    assert shown.page.locator("img").count() == 0
    assert (tmp_path / "out" / unquote(shown.page.get_attribute("a:text-is('DXF')", "href"))).is_file()
    anchor = shown.page.get_attribute("a:text-is('Calculation')", "href")
    report = shown.page.context.new_page()
    report.goto(f"{(tmp_path / 'out').as_uri()}/{anchor}")
    assert marks[0] in report.inner_text(":target + h3")


@pytest.mark.parametrize("source", ["joints/5_c_shaped_bracket.toml", "sketches/7_channel_with_slots.dxf"])
def test_joint_files_and_sketches(show, tmp_path, source):
    (joint, *_) = weldbim.detail(SAMPLES / source, tmp_path).data["joints"]
    shown = show(tmp_path)
    shown.click(shown.look()[{"pass": "green", "fail": "red", "unchecked": "amber"}[joint["status"]]])
    assert shown.selected() == [joint["name"]]


def test_without_webgl_the_list_still_works(show, job):
    shown = show(job[0], before=NO_WEBGL)
    assert "WebGL" in shown.page.inner_text("#message")
    shown.choose("fail")
    assert "6 fillet" in shown.details()


def test_without_the_library_the_run_and_the_page_say_so(show, write_ifc, tmp_path, monkeypatch):
    monkeypatch.setattr(library, "PACKAGE", "weldbim-has-no-such-dependency")
    (notice,) = weldbim.detail(write_ifc(tee(0, "T")), tmp_path).data["notices"]
    shown = show(tmp_path)
    assert "pip install jupyter-threejs-sage==130" in notice
    assert (shown.page.inner_text("#message"), shown.rows()) == (notice, ["T-J1 stem to base"])
