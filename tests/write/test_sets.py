"""Sheets in the office's drawing set."""

import io
import itertools
from collections import Counter

import ezdxf
import pytest
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from pypdf import PdfReader

import weldbim
from tests.joint_files import SAMPLES

JOB = SAMPLES / "7_channel_with_slots.toml"
REAL = ["binary_r12", "binary_r2018", "cp1252_bulged_outline", "dimensioned_plate_bulges", "drawing_set_4_layouts"]
REAL += ["inch_bracket_and_plate", "inch_four_plates", "r12_panel_dimensions"]
STRANGER = "  0\nAEC_WALL\n  5\nFFF0\n100\nAcDbEntity\n  8\n0\n100\nAecDbWall\n 40\n123.25\n  1\ntheir data\n"


def drawn(document):
    return {entity.dxf.handle: entity for block in document.blocks for entity in block}


def handles(path):
    """Of every entity, table entry and object, as the file has them and not as ezdxf keeps them."""
    data = path.read_bytes()
    tags = (
        binary_tags_loader(data)
        if data.startswith(b"AutoCAD")
        else ascii_tags_loader(io.StringIO(data.decode("latin-1"), None))
    )
    pairs = itertools.pairwise(tags)
    return {(kind.value, tag.value) for kind, tag in pairs if kind.code == 0 and tag.code in (5, 105)}


def census(document):
    tables = (document.layers, document.styles, document.linetypes, document.dimstyles, document.blocks)
    return (
        Counter(entity.dxftype() for entity in drawn(document).values()),
        list(map(len, tables)),
        document.layouts.names(),
    )


def symbols(document):
    return document.query('INSERT[layer ? ".*WELD-SYMBOL"]')


@pytest.fixture
def office(tmp_path):
    """An A3 set with names like ours, a title block, and an entity that ezdxf does not know."""
    document = ezdxf.new("R2013", units=4)
    document.layers.add("WELD-SYMBOL", color=3)
    document.styles.add("WELDBIM", font="romans.shx")
    frame = document.blocks.new("WELDBIM_TITLE_STRIP")
    frame.add_lwpolyline([(10, 10), (410, 10), (410, 287), (10, 287)], close=True)
    frame.add_line((10, 35), (410, 35))
    for position, tag in enumerate(("DWG_NO", "BENENNUNG", "CLIENT")):
        frame.add_attdef(tag, (20 + 120 * position, 20), height=4)
    layout = document.layouts.new("J1")
    layout.add_blockref(frame.name, (0, 0)).add_auto_attribs({"DWG_NO": "G-1", "BENENNUNG": "Plan", "CLIENT": "Acme"})
    document.saveas(tmp_path / "set.dxf")
    text = (tmp_path / "set.dxf").read_text()
    (tmp_path / "set.dxf").write_text(text.replace("ENTITIES\n", f"ENTITIES\n{STRANGER}", 1))
    (tmp_path / "office.toml").write_text('[title_fields]\ntitle = "Benennung"\n')
    return tmp_path / "set.dxf"


@pytest.mark.parametrize("name", REAL)
def test_a_real_set_loses_nothing_and_a_second_run_adds_nothing(real_files, tmp_path, name):
    path = real_files / "drawings" / f"{name}.dxf"
    notices = weldbim.detail(JOB, tmp_path / "1", into=path).data["notices"]
    weldbim.detail(JOB, tmp_path / "2", into=tmp_path / "1" / path.name)
    before, first, second = (
        ezdxf.readfile(folder / path.name) for folder in (path.parent, tmp_path / "1", tmp_path / "2")
    )
    after = drawn(second)
    for handle, entity in drawn(before).items():
        old, new = entity.dxfattribs(), after[handle].dxfattribs()
        assert after[handle].dxftype() == entity.dxftype()
        assert {key: value for key, value in old.items() if key != "dimtype" and new.get(key, value) != value} == {}
    assert handles(path) <= handles(tmp_path / "2" / path.name)
    assert census(first) == census(second)
    assert len(symbols(second)) == 2
    assert any("R12" in notice for notice in notices) == (before.dxfversion == "AC1009")


def test_the_sheet_takes_the_frame_and_none_of_the_names(office, tmp_path):
    before = office.read_bytes()
    weldbim.detail(JOB, tmp_path / "out", into=office, settings=tmp_path / "office.toml")
    merged = ezdxf.readfile(tmp_path / "out" / "set.dxf")
    assert office.read_bytes() == before
    assert "AecDbWall\n 40\n123.25\n  1\ntheir data" in (tmp_path / "out" / "set.dxf").read_text()
    assert (merged.layers.get("WELD-SYMBOL").color, merged.styles.get("WELDBIM").dxf.font) == (3, "romans.shx")
    assert not merged.query('*[layer=="WELD-SYMBOL"]')
    theirs, ours = (
        {field.dxf.tag: field.dxf.text for field in layout.query('INSERT[name=="WELDBIM_TITLE_STRIP"]')[0].attribs}
        for layout in (merged.layouts.get("J1"), symbols(merged)[0].get_layout())
    )
    assert theirs == {"DWG_NO": "G-1", "BENENNUNG": "Plan", "CLIENT": "Acme"}
    assert ours == {"DWG_NO": "J1", "BENENNUNG": "Channel on a gusset", "CLIENT": "Acme"}


def test_a_moved_symbol_and_the_drafters_own_note_stay_through_later_runs(office, tmp_path):
    weldbim.detail(JOB, tmp_path / "out", into=office)
    merged = ezdxf.readfile(tmp_path / "out" / "set.dxf")
    symbol = symbols(merged)[0].translate(12, -9, 0)
    note = symbol.get_layout().add_text("Galvanise after welding")
    merged.save()
    for _ in range(2):
        weldbim.detail(JOB, tmp_path / "out", into=merged.filename)
        again = ezdxf.readfile(merged.filename)
        assert census(again) == census(merged)
        assert symbols(again)[0].dxf.insert.isclose(symbol.dxf.insert, abs_tol=1e-3)
        assert again.entitydb[note.dxf.handle].dxf.text == note.dxf.text


def test_two_jobs_share_a_set(office, tmp_path):
    weldbim.detail(JOB, tmp_path / "1", into=office)
    weldbim.detail(SAMPLES / "8_pipe.toml", tmp_path / "2", into=tmp_path / "1" / "set.dxf")
    assert len(symbols(ezdxf.readfile(tmp_path / "2" / "set.dxf"))) == 3


def test_the_original_set_is_never_replaced(office, tmp_path):
    with pytest.raises(weldbim.InputError, match="Choose another -o"):
        weldbim.detail(JOB, tmp_path, into=office)
    assert not (tmp_path / "sheets").exists()


def test_a_template_frames_loose_sheets_and_the_pdf(office, tmp_path):
    weldbim.detail(JOB, tmp_path / "out", template=office)
    sheet = ezdxf.readfile(tmp_path / "out" / "sheets" / "J1.dxf")
    assert sheet.modelspace().query('INSERT[name=="WELDBIM_TITLE_STRIP"]')[0].get_attrib_text("DWG_NO") == "J1"
    assert len(symbols(sheet)) == 2
    assert "Acme" in PdfReader(tmp_path / "out" / "drawings.pdf").pages[0].extract_text()


def test_one_assembly_leaves_the_layouts_of_the_others(office, tmp_path):
    sketch, path = SAMPLES.parent / "sketches" / "tee_pipe_and_butt.dxf", tmp_path / "out" / "set.dxf"
    weldbim.detail(sketch, path.parent, into=office)
    before = ezdxf.readfile(path)
    weldbim.detail(sketch, path.parent, into=path, assemblies=["S1"])
    after = ezdxf.readfile(path)
    assert census(after) == census(before)
    assert {entity.dxf.handle for name in ("S2", "S3") for entity in before.layouts.get(name)} <= drawn(after).keys()


@pytest.mark.parametrize("where", ["J1", "Model", "J1 welds 1"])
def test_what_the_drafter_copied_from_a_sheet_stays(office, tmp_path, where):
    weldbim.detail(JOB, tmp_path / "out", into=office)
    merged = ezdxf.readfile(tmp_path / "out" / "set.dxf")
    symbol = symbols(merged)[0]
    copies = [symbol.copy().translate(30, 0, 0), symbol.get_layout().query("TEXT")[0].copy()]
    for copy in copies:
        merged.layouts.get(where).add_entity(copy)
    merged.save()
    for _ in range(2):
        notices = weldbim.detail(JOB, tmp_path / "out", into=merged.filename).data["notices"]
        again = ezdxf.readfile(merged.filename)
        assert [len(layout) for layout in again.layouts] == [len(layout) for layout in merged.layouts]
        assert {copy.dxf.handle for copy in copies} <= {entity.dxf.handle for entity in again.layouts.get(where)}
        assert any("copied by hand" in notice and f"on {where}." in notice for notice in notices)
    assert not again.audit().has_errors


def test_a_sheet_is_replaced_though_its_handles_are_not_known(office, tmp_path):
    weldbim.detail(JOB, tmp_path / "out", into=office)
    merged = ezdxf.readfile(tmp_path / "out" / "set.dxf")
    for entity in symbols(merged)[0].get_layout():
        if entity.has_xdata("WELDBIM"):
            entity.set_xdata("WELDBIM", list(entity.get_xdata("WELDBIM"))[:-1])
    merged.save()
    weldbim.detail(JOB, tmp_path / "out", into=merged.filename)
    assert census(ezdxf.readfile(merged.filename)) == census(merged)
