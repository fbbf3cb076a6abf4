"""Each plate can be marked out from the figures on its drawing, and its cutting file is that same plate."""

import itertools

import ezdxf
import numpy as np
import pytest
import shapely
from ifc_writer import BoltGroup, Piece, Tube, i_section, rectangle

import weldbim
from tests.parts.marking_out import cut_lines, from_corner, furthest, mark_out, read_cells
from tests.red_pen import Drawing
from tests.scenes import turned
from weldbim.joints.bolts import drill
from weldbim.model.jobs import Job
from weldbim.model.revisions import History
from weldbim.model.settings import Settings
from weldbim.parts.gather import gather_parts
from weldbim.pipeline.options import default_steel
from weldbim.pipeline.part_files import issue_parts
from weldbim.pipeline.revisions import Issue
from weldbim.read.ifc import read_ifc
from weldbim.write.files import file_names, write_whole

ROUNDED = 1.5  # mm: each of a point's two figures is within a mm
BURNT = 0.3  # mm: a true arc from the facets that stood for it


def hole(x, y, diameter=22):
    return shapely.Point(x, y).buffer(diameter / 2)


def slot(start, end, width=18):
    return shapely.LineString([start, end]).buffer(width / 2)


def less(outline, *cuts):
    return outline.difference(shapely.union_all(cuts))


def skew_gusset():
    along, across = np.array([0.8, 0.6]), np.array([-0.6, 0.8])
    holes = [hole(*((130, 110) + 70 * row * along + side * across)) for row in range(3) for side in (-35, 35)]
    return less(shapely.Polygon([(0, 0), (330, 0), (330, 150), (220, 297), (0, 200)]), *holes)


def random_plate(seed):
    """A plate with a snipe, a cope or a scallop at each corner, and holes of two sizes anywhere."""
    random = np.random.default_rng(seed)
    length, width = random.uniform(260, 900), random.uniform(180, 420)
    cuts = []
    for x, y in itertools.product((0, length), (0, width)):
        a, b = random.uniform(15, 50, 2)
        snipe = shapely.Polygon([(x - a, y), (x, y - b), (x + a, y), (x, y + b)])
        cope = shapely.box(x - a, y - b, x + a, y + b).buffer(10, quad_segs=8)
        cuts.append([snipe, cope, hole(x, y, 2 * round(a))][random.integers(3)])
    for x in np.arange(95, length - 95, 90):
        cuts.append(hole(x + random.uniform(-9, 9), random.uniform(75, width - 75), random.choice([18, 26])))
    return less(shapely.box(0, 0, length, width), *cuts)


PLATES = {
    "end": less(shapely.box(0, 0, 170, 120), *(hole(x, y) for x in (40, 130) for y in (30, 90))),
    "rounded": less(rectangle(200, 100).buffer(20), hole(0, 0, 30)),
    "slotted": less(rectangle(300, 160), slot((-90, 0), (-60, 0)), slot((60, -20), (60, 20)), hole(0, 10)),
    "leaning": less(rectangle(260, 160), slot((-16, -12), (16, 12))),
    "window": less(rectangle(400, 300), rectangle(120, 60).buffer(15)),
    "ring": less(hole(0, 0, 300), hole(0, 0, 120), *(hole(x, y) for x in (-80, 80) for y in (-80, 80))),
    "lug": less(shapely.union(shapely.box(-60, -130, 60, 0), hole(0, 0, 120)), hole(0, 0, 40)),
    "gusset": skew_gusset(),
    "braced": less(rectangle(400, 300), *(hole(-60 + 56 * step, -50 + 42 * step) for step in range(3))),
    "strip": less(shapely.box(0, 0, 6000, 100), *(hole(x, 35) for x in (50, 120, 3100, 5950))),
    "pitched": less(shapely.box(0, 0, 2500, 150), *(hole(50 + 80 * step, 60) for step in range(30))),
    **{f"random{seed}": random_plate(seed) for seed in range(8)},
}


def laid_any_way(lines, plate):
    """Return how far some lines are from a plate's edges, once it is turned and turned over to suit them."""
    corners = shapely.get_coordinates(plate.convex_hull)
    ways = np.diff(corners, axis=0)
    ways = [(1, 0), *(way / np.hypot(*way) for way in ways if np.hypot(*way) > 50)]
    found = []
    for (x, y), order, signs in itertools.product(ways, (1, -1), itertools.product((1, -1), repeat=2)):
        turn = np.array([(x, -y), (y, x)])[:, ::order] * signs
        laid = from_corner(shapely.transform(plate.boundary, lambda points, turn=turn: points @ turn))
        if np.allclose(laid.bounds, lines.bounds, atol=3):
            found.append(furthest(lines, laid))
    return min(found)


@pytest.fixture(scope="module")
def plates(write_ifc, tmp_path_factory):
    pieces = [
        Piece(mark, shape, 12, (0, 0, 500 * n), assembly=f"L{n}") for n, (mark, shape) in enumerate(PLATES.items())
    ]
    folder = tmp_path_factory.mktemp("plates")
    weldbim.detail(write_ifc(pieces, turn=turned(4)), folder, parts=True)
    return folder, read_cells(folder)


@pytest.mark.parametrize("mark", PLATES)
def test_a_plate_follows_from_its_dimensions_alone(plates, mark):
    assert laid_any_way(mark_out(plates[1][mark]), PLATES[mark]) < ROUNDED


def test_marking_out_fails_without_a_figure_that_it_needs(plates):
    cell = plates[1]["end"]
    needed = [one for one, figure in zip(cell.of("DIMENSION"), cell.figures, strict=True) if figure in ("40", "90")]
    with pytest.raises(AssertionError, match="no figure places"):
        mark_out(type(cell)(cell.boxes, [one for one in cell.entities if one not in needed]))


@pytest.mark.parametrize("mark", PLATES)
def test_a_cutting_file_is_the_plate_at_full_size(plates, mark):
    file = plates[0] / "cutting" / f"{mark}.dxf"
    assert laid_any_way(from_corner(cut_lines(file)), PLATES[mark]) < BURNT
    space = ezdxf.readfile(file).modelspace()
    cut = space.query('*[layer=="CUT"]')
    assert len(cut) == 1 + len(PLATES[mark].interiors)
    assert all(one.dxftype() == "CIRCLE" or (one.closed and len(one) <= 20) for one in cut)
    words = [text.dxf.text for text in space.query('TEXT[layer=="PART-DATA"]')]
    assert words == [f"MARK: {mark}", "THICKNESS: 12", "GRADE: E250", "QUANTITY: 1"]


def test_the_sheets_are_clean_and_small_plates_share_them(plates):
    folder, cells = plates
    sheets = sorted(folder.glob("parts/*.dxf"))
    assert len(sheets) < len(cells) / 2
    assert [fault for sheet in sheets for fault in Drawing(sheet).faults()] == []


def test_holes_on_a_skew_give_their_pitch_and_gauge(plates):
    assert plates[1]["gusset"].figures.count("70") >= 3


def test_a_coped_beam_and_a_part_that_cannot_be_described(write_ifc, tmp_path):
    cope = Piece("", shapely.box(-90, 110, 90, 200), 130, (0, 0, -10))
    tee = shapely.union(shapely.box(-60, 0, 60, 10), shapely.box(-4, 0, 4, 90))
    pieces = [
        Piece("beam", i_section(300, 150, 7, 11), 4000, openings=[cope], ifc_class="IfcBeam", section="IPE300"),
        Piece("tee", tee, 800, (2000, 0, 0), assembly="T", ifc_class="IfcBeam"),
        Piece("pipe", Tube(114, 6), 900, (4000, 0, 0), assembly="P", ifc_class="IfcMember"),
    ]
    bolts = BoltGroup([(-20, y, 55) for y in (-35, 35)], (1, 0, 0), 50)
    weldbim.detail(write_ifc(pieces, bolts=[bolts]), tmp_path, parts=True)
    cells = read_cells(tmp_path)
    assert {"4000", "120", "40", "55", "70"} <= set(cells["beam"].figures)
    assert {"2 - Ø22", "USED IN: A (1)"} <= set(cells["beam"].words)
    from_solid = [mark for mark, cell in cells.items() if "DRAWN FROM THE MODEL'S SOLID" in " ".join(cell.words)]
    assert from_solid == ["tee"]
    assert {"800", "120", "90"} <= set(cells["tee"].figures)
    assert "900" in cells["pipe"].figures


@pytest.mark.parametrize("name", ["tekla2024", "tekla12", "tekla18", "tekla2019i", "sds2", "revit2022"])
@pytest.mark.slow
def test_the_plates_of_real_models_follow_from_their_dimensions(real_files, tmp_path, name):
    settings = Settings()
    structure = read_ifc(next(real_files.glob(f"models/{name}*")), settings, default_steel(settings), None)
    flat = [part for part in structure.parts if not part.hardware and part.solid.plate_normal is not None]
    job = Job(title=name, settings=settings, parts=tuple(drill(flat, structure.bolts)), assemblies=())
    marked, issue = gather_parts(job, {})[0], Issue(tmp_path, History())
    issue_parts(job, marked, issue, None, asked=True)
    for file, data in issue.files.items():
        write_whole(tmp_path / file, data)
    cells, marks = read_cells(tmp_path), [one.mark for one in marked]
    assert sorted(cells) == sorted(marks)
    outlines = {mark: tmp_path / "cutting" / f"{stem}.dxf" for mark, stem in zip(marks, file_names(marks), strict=True)}
    misses = {
        mark: furthest(mark_out(cells[mark]), cut_lines(file)) for mark, file in outlines.items() if file.exists()
    }
    assert len(misses) > 0.8 * len(marks)
    assert {mark: miss for mark, miss in misses.items() if miss > ROUNDED} == {}
