"""Our NC files against Tekla's own, and against the solids of other people's models."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx

import weldbim
from tests.parts.dstv_reader import read_nc
from tests.parts.nc_checks import file_of, is_same_part, misses
from weldbim.joints.bolts import drill
from weldbim.model.settings import Settings
from weldbim.model.steel import GRADES
from weldbim.parts.describe import describe_part
from weldbim.read.ifc import read_ifc
from weldbim.write.dstv import why_no_file

ROOF_MARKS = ["1005", "1006", "17", "3023", "3024", "3025", "3027", "3036"]
# For each model, how the names of the profiles that get no file begin.
WITHOUT_FILES = {
    "archicad18_schependomlaan_steel": (),
    "revit2021_connections": (),
    "revit2021_steel_frame": (),
    "revit2022_column_base": (),
    "sds2_aisc_sculpture_brep": ("RB", "WT", "BPL"),  # round bars, tees and a bent plate
    "tekla12_steelplates": (),
    "tekla18_schependomlaan_steel": ("R10", "R20", "STRIP15*230", "HEB280"),  # two have bolts of a countersunk kind
    "tekla2019i_mixed_precast_steel": ("PL6*60", "PL10*", "LAENGS", "BARDAGE", "SIGMA", "HEA360", "HEB360"),  # all bent
    "tekla2024_roof_assembly_welds": (),
    "tekla20_frame": (),
    "tekla20_precast_balconies_embeds_welds": ("Ø", "_M16"),
}


@pytest.fixture(scope="module")
def real(real_files):
    paths = (path for path in (real_files / "nc").glob("*/*") if path.suffix.lower() in (".nc", ".nc1"))
    return {f"{path.parent.name}/{path.stem}": read_nc(path.read_bytes()) for path in paths}


def test_the_reader_finds_real_contours_that_fill_their_headers_and_hold_their_holes(real):
    assert len(real) == 27
    for name, nc in real.items():
        if name == "tluijken/0008-PL0001":  # its header has the plate's sizes in the wrong lines
            continue
        sides = [nc.outline(face, share) for face in nc.walls for share in (0, 1)]
        assert all(side.is_valid for side in sides), name
        assert np.ptp(shapely.total_bounds(sides)[::2]) == approx(nc.box[0], abs=0.06), name
        for hole in nc.holes:
            face = hole.face if hole.face in nc.walls else "v"
            assert shapely.contains_xy(nc.outline(face), hole.x, hole.q), name


def test_the_reader_makes_a_real_ring_from_arcs_and_holes(real):
    area = math.pi * (275**2 - 150**2 - 6 * 16.5**2 - 9**2)
    assert real["tluijken/P2663"].steel("v", 0.5).area == approx(area, rel=1e-3)


def test_the_reader_makes_real_slots_and_a_square_notch(real):
    area = 172.5 * 110 - 17.5 * 46 - 2 * (18 * 22 + math.pi * 81)
    steel = real["tluijken/P465"].steel("v", 0.5)
    assert steel.area == approx(area, rel=1e-4)
    assert min(ring.bounds for ring in steel.interiors) == approx((15, 46, 55, 64))


def test_the_reader_takes_a_real_bevel_off_the_near_side(real):
    assert [real["tluijken/product2"].outline("v", share).bounds[2] for share in (0, 1)] == approx([300, 320])


@pytest.mark.parametrize("name", ["topsteelcad/h5004", "tekla2024_roof/17", "tekla2024_roof/3036"])
def test_the_reader_finds_the_bevelled_flanges_of_a_real_mitre_in_the_plane_of_its_web(real, name):
    nc = real[name]
    for face, share in ((face, share) for face in "ou" for share in (0.01, 0.5, 0.99)):
        across = shapely.LineString([(-1, nc.level(face, share)), (1e4, nc.level(face, share))])
        assert nc.outline(face, share).bounds[::2] == approx(nc.outline("v").intersection(across).bounds[::2], abs=0.03)


def test_the_roof_agrees_with_the_files_that_tekla_wrote(real_files, real, tmp_path):
    weldbim.detail(real_files / "models" / "tekla2024_roof_assembly_welds.ifc", tmp_path, parts=True)
    assert sorted(path.stem for path in (tmp_path / "nc").iterdir()) == ROOF_MARKS
    for mark in ROOF_MARKS:
        ours, theirs = read_nc((tmp_path / "nc" / f"{mark}.nc1").read_bytes()), real[f"tekla2024_roof/{mark}"]
        assert ours.words[3:] == theirs.words[3:]
        assert ours.numbers[:6] == approx(theirs.numbers[:6], abs=0.011)
        assert ours.numbers[6:8] == approx(theirs.numbers[6:8], rel=0.01)
        assert sorted(np.abs(ours.numbers[8:])) == approx(sorted(np.abs(theirs.numbers[8:])), abs=0.002)
        # The model welds three flush seams at the ends of the channels' webs. We bevel those, and Tekla does not.
        bevelled = [one for _, face, corners in ours.contours if face == "v" for one in corners if one.bevels]
        assert len(bevelled) == {"3023": 1, "3025": 2}.get(mark, 0)
        for corner in bevelled:
            corner.bevels = []
        assert is_same_part(ours, theirs), mark
    assert not is_same_part(real["tekla2024_roof/3023"], real["tekla2024_roof/3025"])


@pytest.mark.parametrize("name", WITHOUT_FILES)
@pytest.mark.slow
def test_each_file_rebuilds_its_part(real_files, name):
    structure = read_ifc(real_files / "models" / f"{name}.ifc", Settings(), GRADES["E250"])
    parts = drill([part for part in structure.parts if not part.hardware], structure.bolts)
    distinct = {(part.solid.signature, len(part.holes)): part for part in parts}
    assert distinct
    for part in distinct.values():
        shape = describe_part(part)
        if why_no_file(shape):
            assert shape.kind == "pipe" or part.profile.startswith(WITHOUT_FILES[name]), part.profile
        else:
            own, nc = file_of(part)
            assert misses(nc, own) == [], f"{part.mark} {part.profile}"
