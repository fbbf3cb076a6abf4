"""What the dimensions of an assembly sheet say, as read back from the saved DXF."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from ifc_writer import BoltGroup, Piece, Tube, i_section, rectangle

import weldbim
from tests.parts.test_nc_files import read_parts
from tests.red_pen import Drawing, review
from tests.scenes import X, Y, Z
from weldbim.draft.annotation.dimension_aligned import AlignedChain, draw_aligned
from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.free_paper import FreePaper
from weldbim.draft.annotation.leaders import place_labels
from weldbim.draft.annotation.placement import LabelSpace
from weldbim.draft.annotation.row import Row
from weldbim.draft.annotation.skew_holes import find_skew_groups
from weldbim.draft.annotation.slope_triangle import slope_triangle
from weldbim.draft.paper.shapes import Text, line
from weldbim.draft.projection.linework import draw_parts
from weldbim.draft.projection.view import View, looking_from
from weldbim.draft.projection.visibility import Scene
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.symbols.styles import find_style
from weldbim.draft.views.hole_notes import hole_notes

NO_EDGES = np.empty((0, 2, 2))
BRACE, ACROSS = np.array([0.8, 0.6]), np.array([-0.6, 0.8])


def beam(**options):
    """A 300 by 150 beam that runs 2000 along x, with its web upright."""
    return Piece("beam", i_section(300, 150, 7, 11), 2000, axis=X, across=Y, ifc_class="IfcBeam", **options)


def end_plate():
    return Piece("end", rectangle(190, 360), 20, -20 * X, X, Y)


def upright(mark, outline, thickness=10):
    """A plate in the plane of the web, with its outline in x and z."""
    return Piece(mark, outline, thickness, thickness / 2 * Y, -Y, X)


@pytest.fixture
def sheet(write_ifc, tmp_path):
    def draw(pieces, bolts=(), units="metric"):
        (tmp_path / "office.toml").write_text(f'units = "{units}"')
        data = weldbim.detail(write_ifc(pieces, bolts=bolts), tmp_path / "out", settings=tmp_path / "office.toml").data
        assert review(tmp_path / "out", data) == []
        return Drawing(tmp_path / "out" / "sheets" / "A.dxf")

    return draw


def figures(drawing, angle=None):
    """The printed figures in order of size: all of them, or those that measure at one angle."""
    pairs = zip(drawing.space.query("DIMENSION"), drawing.dimensions(), strict=True)
    return sorted(
        printed
        for entity, (printed, _) in pairs
        if angle is None or abs((entity.dxf.angle - angle + 90) % 180 - 90) < 0.1
    )


def words(drawing):
    return {text for text, _, _ in drawing.texts}


def test_holes_on_a_skew_have_their_pitch_gauge_edge_distance_and_slope(sheet):
    first = np.array([1000.0, 270.0])
    holes = [first + along * BRACE + across * ACROSS for along in (0, 70, 140) for across in (0, 60)]
    tip = [first + 185 * BRACE + across * ACROSS for across in (-50, 110)]
    gusset = upright("gusset", shapely.Polygon([(850, 150), (1250, 150), *tip, (850, 400)]))
    drawing = sheet([beam(), gusset], [BoltGroup([(x, -5, z) for x, z in holes], Y, 40)])
    slope = np.degrees(np.arctan2(3, 4))
    # The gusset may be drawn from either side.
    assert figures(drawing, slope) + figures(drawing, -slope) == [45, 70, 70]
    assert figures(drawing, 90 + slope) + figures(drawing, 90 - slope) == [60]
    assert {"1000", "750"} <= words(drawing)
    assert any(to_first_hole <= set(figures(drawing)) for to_first_hole in ({150, 120}, {114, 168}))
    assert not {56, 42, 36, 48} & set(figures(drawing))  # the pitch and the gauge in x and z


def test_the_figures_of_a_skew_chain_move_aside_from_a_line_that_runs_across_it():
    chain = AlignedChain(np.outer([0, 40], BRACE), BRACE)
    free = FreePaper([line("OUTLINE", 20 * BRACE - 200 * ACROSS, 20 * BRACE + 200 * ACROSS)])
    (dimension,) = draw_aligned(chain, lambda points: points, free, Notation(find_style("iso")))
    (figure,) = (shape for shape in dimension.shapes if isinstance(shape, Text))
    assert figure.text == "40"
    assert np.ptp(np.sign(figure.points @ BRACE - 20)) == 0


@pytest.mark.parametrize(
    ("centres", "sizes"),
    [
        ([(0, 0), (70, 0), (0, 60), (70, 60)], []),
        ([(0, 0), (50, 40), (100, 0), (150, 40)], []),  # staggered
        ([(0, 70), (70, 0), (0, -70), (-70, 0)], []),  # a bolt circle
        ([(0, 0), (900, 100)], []),
        ([(0, 0), (56, 42), (112, 84)], [3]),
        ([(100, 0), (156, 42), (-100, 0), (-156, 42)], [2, 2]),  # two braces on one gusset
    ],
)
def test_only_holes_that_follow_a_skew_line_are_a_skew_group(centres, sizes):
    assert [len(group.centres) for group in find_skew_groups(np.array(centres, float), 22, NO_EDGES)] == sizes


@pytest.mark.parametrize(
    ("direction", "inches", "level", "upright"),
    [((4, 3), False, "1000", "750"), ((-1, 4), False, "250", "1000"), ((24, -7), True, "12", "3 1/2")],
)
def test_a_slope_triangle_has_the_base_on_its_longer_side(direction, inches, level, upright):
    triangle = slope_triangle(np.zeros(2), np.array(direction, float), Notation(find_style("iso"), inches))
    assert [shape.text for shape in triangle.shapes if isinstance(shape, Text)] == [level, upright]


def test_a_cope_has_its_length_depth_and_radius(sheet):
    cutter = upright("cope", shapely.box(1821, 110, 2100, 300).buffer(10, quad_segs=6), 200)
    drawing = sheet([beam(openings=[cutter]), end_plate()])
    assert 189 in figures(drawing, 0)
    assert 50 in figures(drawing, 90)
    assert "R10" in words(drawing)


def test_a_hole_beside_a_cope_is_not_taken_for_a_cut(sheet):
    cope = upright("cope", shapely.box(1880, 110, 2100, 200), 300)
    holes = [Piece("", Tube(22), 60, (1960, -30, z), Y, X) for z in (60, -10, -80)]
    on_flanges = [Piece("", Tube(d), 30, (x, y, z - 15)) for d, x, y, z in ((18, 400, 45, 144), (14, 1500, -40, -144))]
    member = replace(beam(openings=[cope, *holes, *on_flanges]), profile=i_section(300, 150, 8, 12))
    assert "R11" not in words(sheet([member, end_plate()]))


def test_a_leaning_fin_is_placed_across_its_flange_by_the_inside_of_the_angle(sheet):
    """Its middle meets the flange 145 from one edge, and a face lies 6 / cos 35° = 7.3 to each side of that."""
    way, root = np.array([np.cos(np.radians(35)), np.sin(np.radians(35)), 0]), np.array([125, 20, 1000])
    face = np.cross(way, Z)
    column = Piece("column", i_section(250, 250, 9, 14), 1500, axis=Z, across=Y, ifc_class="IfcColumn")
    fin = Piece("fin", shapely.box(-30, 0, 140, 240), 12, root - 6 * face, face, way, cuts=[(root, -X)])
    found = set(figures(sheet([column, fin])))
    assert found & {152, 98}
    assert not found & {138, 112}


def test_a_skew_end_has_its_offset(sheet):
    drawing = sheet([beam(cuts=[((2000, 0, -150), (300, 0, 80))]), end_plate()])
    assert figures(drawing, 0).count(80) == 1


def test_a_notch_in_one_flange_is_dimensioned_in_a_plan(sheet):
    cutter = Piece("notch", shapely.box(1870, 32, 2100, 100), 40, 125 * Z)
    assert {130, 43} <= set(figures(sheet([beam(openings=[cutter]), end_plate()])))


def test_a_fitted_rib_has_its_place_and_its_size_and_no_gaps(sheet):
    outline = shapely.box(3.5, -138, 70.5, 138)
    drawing = sheet([beam(), Piece("rib", outline, 10, 700 * X, X, Y)])
    assert set(figures(drawing)) - {150, 300} == {67, 276, 700, 2000}


@pytest.mark.parametrize(("degrees", "heel"), [(60, 706), (120, 694), (40, 708), (140, 692)])
def test_a_skewed_fin_plate_is_placed_where_it_meets_the_web_inside_the_angle(sheet, degrees, heel):
    """The middle of the plate meets the web at 700, and each of its faces 5 / sin(angle) from there."""
    along = np.array([np.cos(np.radians(degrees)), -np.sin(np.radians(degrees)), 0])
    normal, root = np.cross(along, Z), np.array([700, -3.5, 0])
    fin = Piece("fin", shapely.box(-40, -90, 180, 90), 10, root - 5 * normal, normal, along, cuts=[(root, Y)])
    assert [figure for figure in figures(sheet([beam(), fin]), 0) if 400 < figure < 2000] == [heel]


def test_a_gusset_that_overhangs_its_foot_is_placed_by_the_foot(sheet):
    gusset = upright("gusset", shapely.Polygon([(850, 150), (1150, 150), (1230, 300), (1000, 420), (770, 300)]))
    assert [figure for figure in figures(sheet([beam(), gusset]), 0) if 600 < figure < 2000] == [850]


def test_a_leaning_strut_is_placed_by_its_foot(sheet):
    """The strut is 80 deep and rises at 3 in 4, so its foot is 80 / 0.6 long, about 1000."""
    along = np.array([-0.8, 0, 0.6])
    root = np.array([1000, 0, 150])
    strut = Piece("strut", i_section(80, 60, 6, 8), 600, root - 100 * along, along, Y, cuts=[(root, -Z)])
    assert 933 in figures(sheet([beam(), strut]), 0)


def test_a_plate_on_a_mitre_is_placed_from_the_edges_of_the_mitre(write_ifc, tmp_path):
    """The mitre of a channel 240 deep, at 5 in 12, is 260 long. The plate stops 6 and 9 short of its ends."""
    normal, middle = np.array([12, 0, 5]) / 13, np.array([1900, 0, 0])
    channel = shapely.box(0, -120, 65, 120) - shapely.box(8, -106, 65, 106)
    member = Piece("beam", channel, 2000, axis=X, across=Y, ifc_class="IfcBeam", cuts=[(middle, normal)])
    plate = Piece("cap", shapely.box(2, -124, 65, 121), 10, middle, normal, Y)
    weldbim.detail(write_ifc([member, plate]), tmp_path)
    assert {6, 245, 9} <= set(figures(Drawing(tmp_path / "sheets" / "A.dxf"), 90))


def test_a_cleat_on_a_skew_end_is_given_its_height(sheet):
    normal = np.array([300.0, 0, 80]) / np.hypot(300, 80)
    cleat = upright("cleat", shapely.Polygon([(1700, -63), (1900, -63), (1880, 12), (1700, 12)]))
    cleat.origin = -3.5 * Y
    drawing = sheet([beam(cuts=[((2000, 0, -150), normal)]), cleat])
    assert {1700, 87} <= set(figures(drawing))


@pytest.mark.parametrize(("inches", "step"), [(False, 1.0), (True, 25.4 / 16)])
def test_any_chain_adds_up_and_its_total_is_the_nearest_figure(inches, step):
    random = np.random.default_rng(14)
    for _ in range(30):
        places = np.cumsum(random.uniform(20, 300, 6))
        chain = Row("chain", 0, places, np.column_stack([places, 0 * places]))
        *steps, total = (
            dimension.value / step
            for dimension in draw_rows([chain, chain.overall], np.zeros((2, 2)), Notation(find_style("iso"), inches))
        )
        assert sum(map(round, steps)) == round(total)
        assert np.abs(steps - np.diff(places) / step).max() < 1
        assert abs(total - np.ptp(places) / step) <= 0.5


@pytest.mark.parametrize(("sized", "expected"), [(False, [66, 2329, 2395]), (True, [67, 2328, 2395])])
def test_the_rest_of_a_length_takes_up_the_rounding_unless_it_is_the_size_of_a_part(sized, expected):
    places = np.array([0, 66.3, 2394.6])
    chain = Row("chain", 0, places, np.column_stack([places, 0 * places]), sized=sized)
    drawn = draw_rows([chain, chain.overall], np.zeros((2, 2)), Notation(find_style("iso")))
    assert [dimension.value for dimension in drawn] == expected


@pytest.mark.parametrize("units", ["metric", "us"])
def test_the_chains_of_a_sheet_add_up_and_the_checker_sees_when_they_do_not(sheet, units):
    heads = [(-20, y, z) for y in (-47.4, 47.4) for z in (-100.4, 0, 100.4)]
    drawing = sheet([beam(), end_plate()], [BoltGroup(heads, X, 60)], units=units)
    longest = max(drawing.space.query("DIMENSION"), key=lambda dimension: dimension.dxf.actual_measurement)
    drawing.texts = [("2025" if owner is longest else text, box, owner) for text, box, owner in drawing.texts]
    assert any("a chain comes to" in fault for fault in drawing.chain_faults())


def test_copes_in_both_flanges_are_not_given_again_in_the_plan(sheet):
    copes = [upright("cope", shapely.box(1880, low, 2100, high), 300) for low, high in ((113, 200), (-200, -107))]
    found = figures(sheet([beam(openings=copes), end_plate()]))
    assert [found.count(size) for size in (37, 43, 120, 71, 72)] == [1, 1, 2, 0, 0]


def test_a_cope_that_two_walls_have_to_different_lengths_has_one_depth(sheet):
    near = upright("cope", shapely.box(1880, 113, 2100, 200), 300)
    far = Piece("cope", shapely.box(1830, 113, 2100, 200), 100, 100 * Y, -Y, X)
    tube = replace(beam(openings=[near, far]), profile=rectangle(150, 300).difference(rectangle(134, 284)))
    found = figures(sheet([tube, end_plate()]))
    assert {120, 170} <= set(found)
    assert found.count(37) == 1


@pytest.mark.parametrize(
    ("holes", "notes"),
    [
        ([(14, 1500, 144)], {"1 - Ø14"}),
        ([(18, 400, 144), (14, 1500, -144)], {"1 - Ø18 NEAR", "1 - Ø14 FAR"}),
        ([(22, 400, 144), (14, 400, -144)], {"1 - Ø22 NEAR", "1 - Ø14 FAR"}),
        ([(18, 400, 144), (18, 400, -144)], {"1 - Ø18 THRU ALL"}),
    ],
)
def test_a_hole_in_the_bottom_flange_is_far(sheet, holes, notes):
    drills = [Piece("", Tube(diameter), 30, (x, 45, z - 15)) for diameter, x, z in holes]
    assert {text for text in words(sheet([beam(openings=drills), end_plate()])) if "Ø" in text} == notes


@pytest.mark.parametrize(("toward", "near", "wall"), [(Z, np.inf, " FAR"), (-Z, np.inf, ""), (Z, 0, "")])
def test_a_lone_hole_is_far_only_while_another_wall_covers_it(write_ifc, toward, near, wall):
    part = read_parts(write_ifc([beam(openings=[Piece("", Tube(14), 30, (1500, 45, -159))])]))["beam"]
    scene = Scene([part], View(looking_from(toward), 5, near=near))
    labels = hole_notes(scene, [part], Notation(find_style("iso")))
    placed, _ = place_labels(labels, LabelSpace(draw_parts(scene), []))
    assert [shape.text for shape in placed if isinstance(shape, Text)] == [f"1 - Ø14{wall}"]
