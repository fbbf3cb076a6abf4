"""Empty settings files, and Windows paths in settings and joint files."""

import codecs

import pytest

import weldbim
from tests.joint_files import joint_text, run_text
from weldbim.model.settings import Settings
from weldbim.read.settings import read_settings

JOINT = joint_text(kind="bracket", depth=300, eccentricity=100, leg=6)
ADVICE = "a backslash starts a special character. Put a Windows path in single quotes"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="office.toml"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "content", [b"", b" \r\n\t\n", codecs.BOM_UTF8, codecs.BOM_UTF16_LE, "\r\n".encode("utf-16"), b"# none yet"]
)
def test_an_empty_settings_file_means_the_defaults(saved, content):
    assert read_settings(saved(content)) == Settings()


def test_an_empty_joint_file_is_refused(saved):
    with pytest.raises(weldbim.InputError, match="the file is empty"):
        weldbim.check(saved(b""))


@pytest.mark.parametrize(
    "path", [r'"C:\Users\x"', r'"D:\Office\frame.dxf"', r'"C:\temp\"', r'"\\server\share\a.dxf"', r"C:\frame.dxf"]
)
@pytest.mark.parametrize("ending", ["", "\r\n", "  # ours\n\n"])
def test_a_path_that_cannot_be_parsed_gets_advice(saved, path, ending):
    with pytest.raises(weldbim.InputError, match=ADVICE):
        read_settings(saved(f'code = "is800"\ntemplate = {path}{ending}'))
    with pytest.raises(weldbim.InputError, match=ADVICE):
        run_text(f"title = {path}{ending}\n{JOINT}")


@pytest.mark.parametrize("path", [r"frames\new\title.dxf", r"frames\new.dxf", r"C:\new", r"\\nas\templates", r"a\b"])
def test_a_path_that_parses_wrongly_gets_advice(saved, path):
    settings = read_settings(saved(f'# It\'s ours\ntemplate = "{path}"'))
    for notices in (settings.notices, run_text(f'\ntitle = "{path}"\n{JOINT}').data["notices"]):
        (notice,) = notices
        assert f'On line 2, "{path}" is not read as it is typed.' in notice
        assert ADVICE in notice


def test_a_misread_template_is_refused_with_its_path_as_typed(saved, tmp_path):
    settings = saved(r'template = "frames\new\title.dxf"')
    with pytest.raises(weldbim.InputError, match=rf"frames\\new\\title.dxf: .*{ADVICE}"):
        weldbim.detail(saved(JOINT, "joint.toml"), tmp_path / "out", settings=settings)


@pytest.mark.parametrize(
    "line",
    [
        r"template = 'frames\new\title.dxf'",
        r'template = "frames\\new\\title.dxf"',
        r'# template = "frames\new\title.dxf"',
        r'company = "Example Steel\nWorks 2"',
        r'project = "12\" main"',
    ],
)
def test_backslashes_that_are_right_get_no_advice(saved, line):
    assert read_settings(saved(line)).notices == ()


def test_another_fault_is_not_blamed_on_a_backslash(saved):
    with pytest.raises(weldbim.InputError, match="a decimal needs a point"):
        read_settings(saved("template = 'C:\\frame.dxf'\ngap_tolerance = 1,5  # see C:\\notes"))
