"""The workbench's changes to a settings file, which need no FreeCAD."""

import tomllib

import pytest

from weldbim.read.settings import read_settings
from weldbim_freecad import Refusal
from weldbim_freecad.changes import Target, earlier_change, save_change, take_back
from weldbim_freecad.settings_file import SettingsFile

THEIRS = """# Büro settings
code = "is800"   # as the client asks
company = 'A # B'

[grades]
"Mild*" = "E250"

# Agreed on site
[[override]]
parts = ["p1", "b1"]
leg = 6
"""
JOINT = Target(["one", "two"], 'p"1 to b1')
WELD = Target(["two", "one"], "a weld", at=[1, 2, 3], same_side=[[1, 2, 3], [50, 2, 3]])
OTHER_WELD = Target(["one", "two"], "a weld", at=[1, 12, 3], same_side=[[1, 12, 3]])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "weldbim.toml"


def overrides(path):
    return tomllib.loads(path.read_text(encoding="utf-8")).get("override", [])


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_the_users_text_is_kept_byte_for_byte(path, encoding, ending):
    original = THEIRS.replace("\n", ending).encode(encoding)
    path.write_bytes(original)
    save_change(path, JOINT, {"leg": 8})
    assert [one.spec.leg for one in read_settings(path).overrides] == [8, 6]  # the first that fits is used
    take_back(path, SettingsFile(path).overrides()[0])
    assert path.read_bytes() == original


def test_a_second_change_replaces_the_first(path):
    for target, leg in ((JOINT, 5), (JOINT, 6), (WELD, 7), (OTHER_WELD, 8), (WELD, 9)):
        save_change(path, target, {"leg": leg})
    assert [one["leg"] for one in overrides(path)] == [6, 8, 9]
    assert [earlier_change(path, target)["leg"] for target in (JOINT, OTHER_WELD, WELD)] == [6, 8, 9]
    save_change(path, JOINT, {"weld": "bevel", "site": True})
    assert overrides(path) == [{"parts": ["one", "two"], "weld": "bevel", "site": True}]


def test_an_added_weld_stays_until_it_is_removed(path):
    save_change(path, JOINT, {"action": "add"})
    save_change(path, JOINT, {"leg": 8})
    assert overrides(path) == [{"parts": ["one", "two"], "action": "add", "leg": 8}]
    save_change(path, JOINT, {"action": "remove"})
    assert read_settings(path).overrides == ()


def test_a_comment_in_our_override_outlasts_it(path):
    save_change(path, JOINT, {"leg": 8})
    path.write_text(path.read_text().replace("leg = 8", "# Ask the engineer\nleg = 8"))
    save_change(path, JOINT, {"leg": 10})
    assert "# Ask the engineer" in path.read_text()


def test_settings_are_changed_in_place(path):
    path.write_text(THEIRS, encoding="utf-8")
    file = SettingsFile(path)
    assert file.value("company") == "A # B"
    for key, value in {"code": "en1993", "company": "", "project": 'Hall "Ø" \\ 2', "units": ""}.items():
        file.set_value(key, value)
    file.save()
    settings = read_settings(path)
    assert (settings.code, settings.company, settings.project) == ("en1993", "", 'Hall "Ø" \\ 2')
    assert 'code = "en1993"   # as the client asks\n' in path.read_text(encoding="utf-8")


def test_a_change_that_would_spoil_the_file_is_refused(path):
    path.write_text(text := 'override = [{ mark = "B1-W1", leg = 6 }]\n')
    with pytest.raises(Refusal, match=r"\[\[override\]\] heading"):
        save_change(path, JOINT, {"leg": 8})
    assert path.read_text() == text
