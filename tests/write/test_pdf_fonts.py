import pytest

import weldbim
from tests import scenes
from tests.red_pen import Drawing


def font_notices(write_ifc, folder, project):
    (folder / "office.toml").write_text(f'project = "{project}"', encoding="utf-8")
    result = weldbim.detail(write_ifc(scenes.tee()), folder / "out", settings=folder / "office.toml", parts=True)
    return [notice for notice in result.data["notices"] if "font" in notice]


@pytest.mark.parametrize("project", ["गोदाम 2", "מחסן 2"])
def test_text_that_the_pdfs_cannot_write_is_named(write_ifc, tmp_path, monkeypatch, project):
    monkeypatch.setattr("weldbim.write.pdf.SYSTEM_FONTS", ("DejaVuSans.ttf",))  # it has Hebrew, and no Devanagari
    notices = font_notices(write_ifc, tmp_path, project)
    assert sorted(notice.split()[0] for notice in notices) == ["drawings.pdf", "parts.pdf"]
    assert all(f'"{project}"' in notice and notice.endswith("The DXF has it right.") for notice in notices)
    assert Drawing(tmp_path / "out" / "sheets" / "A.dxf").title["PROJECT"] == project


def test_western_european_text_gets_no_notice(write_ifc, tmp_path):
    assert font_notices(write_ifc, tmp_path, "Halle Süd, Ø 12 m") == []
