"""Leaders keep out of words, dimensions and other views, and the red pen sees it when they do not."""

import ezdxf
import numpy as np
import pytest
import shapely

import weldbim
from tests import scenes
from tests.leader_faults import dimension_strokes, leader_faults, view_outlines
from tests.red_pen import Drawing
from weldbim.draft.annotation.placement import LabelSpace, Search, Target
from weldbim.draft.annotation.slope_triangle import slope_triangle
from weldbim.draft.paper.shapes import Text, extent, line, rectangle
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.symbols.styles import find_style

PLATE = rectangle("OUTLINE", np.array([[-20.0, -20.0], [0.0, 0.0]]))
BOX = {1: np.array([[0.0, 0.0], [6.0, 3.0]]), -1: np.array([[-6.0, 0.0], [0.0, 3.0]])}


def cheapest(space, targets, boxes, is_note=False):
    return Search(targets, boxes, space, is_note).cheapest(space)


def test_a_leader_goes_round_words_that_are_on_the_view():
    corner = Target(np.zeros(2), (np.array([1.0, 0.0]), np.array([0.0, 1.0])))
    words = Text("8", np.array([2.2, 1.7]))
    box = shapely.box(*extent([words]).ravel())
    assert shapely.LineString(cheapest(LabelSpace([PLATE]), [corner], [BOX]).leader).intersects(box)
    assert not shapely.LineString(cheapest(LabelSpace([PLATE, words]), [corner], [BOX]).leader).intersects(box)


def test_a_leader_takes_a_longer_way_before_it_crosses_a_row_of_dimensions():
    below = Target(np.array([-3.0, -20.0]), (np.array([1.0, 0.0]), np.array([0.0, -1.0])))
    above = Target(np.array([-3.0, 0.0]), (np.array([0.0, 1.0]),), cost=40.0)
    assert cheapest(LabelSpace([PLATE]), [below, above], [BOX, BOX]).target == 0
    extension = np.array([[-1.0, -20.1], [-1.0, -400.0]])
    assert cheapest(LabelSpace([PLATE], [extension]), [below, above], [BOX, BOX]).target == 1


def test_a_leader_keeps_out_of_a_slope_triangle():
    triangle = slope_triangle(np.array([1.0, 0.0]), np.array([0.8, 0.6]), Notation(find_style("iso")), above=False)
    within = Target(np.array([3.0, -1.0]))
    clear = Target(np.array([-10.0, 0.0]), (np.array([0.0, 1.0]),), cost=40.0)
    assert cheapest(LabelSpace([PLATE, triangle]), [within, clear], [BOX, BOX]).target == 1


@pytest.mark.parametrize(("is_note", "target"), [(False, 0), (True, 1)])
def test_a_note_takes_a_longer_way_before_it_crosses_a_weld(is_note, target):
    bead = line("WELD-BEAD", (-20, 0.5), (0, 0.5))
    above = Target(np.array([-10.0, 0.0]), (np.array([0.0, 1.0]),))
    beside = Target(np.array([0.0, -10.0]), (np.array([1.0, 0.0]),), cost=15.0)
    assert cheapest(LabelSpace([PLATE, bead]), [above, beside], [BOX, BOX], is_note).target == target


@pytest.fixture(scope="module")
def clean_sheet(write_ifc, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheet")
    weldbim.detail(write_ifc(scenes.stiffened()), folder)
    return folder / "sheets" / "A.dxf"


@pytest.mark.parametrize("fault", ["runs through 'ELEVATION'", "crosses a dimension line", "runs across another view"])
def test_the_red_pen_finds_a_stray_leader(clean_sheet, tmp_path, fault):
    clean = Drawing(clean_sheet)
    assert leader_faults(clean) == []
    own, other, *_ = view_outlines(clean)
    title = next(box for text, box, _ in clean.texts if text == "ELEVATION")
    aims = {"runs through": title, "crosses a di": dimension_strokes(clean)[0][0], "runs across ": other}
    start, aim = np.array(own.centroid.coords[0]) + (0, 0.5), np.array(aims[fault[:12]].centroid.coords[0])
    document = ezdxf.readfile(clean_sheet)
    elbow = aim + 0.01 * (aim - start)
    for ends in ((start, elbow), (elbow, elbow + (5, 0))):
        document.modelspace().add_line(*ends, {"layer": "PART-MARK"})
    document.saveas(tmp_path / "marked.dxf")
    assert any(fault in found for found in leader_faults(Drawing(tmp_path / "marked.dxf")))
