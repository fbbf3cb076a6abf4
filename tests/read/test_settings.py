import pytest

import weldbim
from tests import scenes
from tests.scenes import welds_of


@pytest.fixture
def with_settings(tmp_path, write_ifc):
    def run(text, pieces=None, encoding="utf-8"):
        (tmp_path / "office.toml").write_text(text, encoding=encoding)
        return weldbim.check(write_ifc(pieces or scenes.tee()), settings=tmp_path / "office.toml").data

    return run


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_apply(with_settings, encoding):
    data = with_settings('company = "Müller"\ngap_tolerance = 4\nbasis = "minimum"', scenes.tee(gap=3), encoding)
    assert [weld["gap"] for weld in welds_of(data)] == [3, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gap_tolerence = 3", "'gap_tolerence' is not known. Did you mean 'gap_tolerance'"),
        ('basis = "minimal"', "Did you mean 'minimum'"),
        ("develop_share = 80", "'develop_share' cannot be '80'"),
        ('code = "bs5950"', "no design code 'bs5950'"),
        ('default_grade = "cheese"', "'cheese' is not known"),
        ("stock_legs = [20]", "over 'largest_fillet'"),
        ("basis = minimum", "not valid TOML.*line 1"),
    ],
)
def test_a_wrong_setting_names_the_file_and_the_fix(with_settings, text, message):
    with pytest.raises(weldbim.InputError, match=rf"office\.toml: .*{message}"):
        with_settings(text + "\n")
