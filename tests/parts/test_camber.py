"""A cambered or curved member has its rise on its own drawing and on its assembly's sheet."""

import numpy as np
import pytest
import shapely
from ifc_writer import Piece, box_section, i_section

import weldbim
from tests import scenes
from tests.parts.test_sheets_agree import Issued
from tests.red_pen import review
from tests.scenes import X, Y, Z
from weldbim.geometry.camber import measure_camber
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Frame

BEAM = i_section(300, 150, 7, 11, 12)


def bowed(section, rise, facets, chord=6000):
    """A section swept round an arc, so that its highest edges have this rise and this chord."""
    radius = chord**2 / (8 * rise) + rise / 2
    turns = np.linspace(-1, 1, facets + 1) * np.arcsin(chord / 2 / radius)
    ring = shapely.get_coordinates(shapely.orient_polygons(section).exterior)[:-1]
    reach, count = radius + ring[:, 1] - ring[:, 1].max(), len(ring)
    corners = np.vstack([np.column_stack([reach * np.sin(turn), ring[:, 0], reach * np.cos(turn)]) for turn in turns])
    sides = [
        (start + own, start + (own + 1) % count) for start in range(0, facets * count, count) for own in range(count)
    ]
    triangles = [one for a, b in sides for one in ((a, b, b + count), (a, b + count, a + count))]
    for flat in shapely.orient_polygons(shapely.constrained_delaunay_triangles(shapely.Polygon(ring))).geoms:
        cap = [int(np.argmin(np.linalg.norm(ring - at, axis=1))) for at in flat.exterior.coords[:3]]
        triangles += [cap[::-1], [index + facets * count for index in cap]]
    return Solid(corners - radius * Z, np.array(triangles))


@pytest.mark.parametrize("section", [BEAM, box_section(100, 200, 8, 16), shapely.Point(0, 0).buffer(50, quad_segs=6)])
@pytest.mark.parametrize(("rise", "facets"), [(6, 8), (20, 2), (20, 5), (45, 24), (900, 15), (2500, 30)])
def test_the_rise_is_that_of_the_arc_however_the_member_lies(section, rise, facets):
    turn = scenes.turned(facets)
    camber = measure_camber(bowed(section, rise, facets).seen_from(Frame(np.zeros(3), turn)))
    assert (camber.rise, camber.chord) == pytest.approx((rise, 6000), abs=0.4)
    assert camber.towards == pytest.approx(turn @ Z, abs=0.01)


def girder(outline):
    """A bar 150 broad, with this outline in x and z, and a plate on its end."""
    bar = Piece("bar", outline, 150, 75 * Y, -Y, X, ifc_class="IfcBeam")
    return [bar, Piece("end", shapely.box(-120, -60, 120, 260), 20, -20 * X, X, Y)]


@pytest.mark.parametrize(("top", "bottom", "words"), [(25, 25, "UP"), (-25, -25, "DOWN"), (25, 0, ""), (25, -25, "")])
def test_both_sheets_give_a_camber_and_neither_takes_a_belly_for_one(write_ifc, tmp_path, top, bottom, words):
    x = np.linspace(0, 6000, 13)
    bow = 1 - (x / 3000 - 1) ** 2
    outline = shapely.Polygon([*zip(x, bottom * bow, strict=True), *zip(x[::-1], 200 + top * bow, strict=True)])
    data = weldbim.detail(write_ifc(girder(outline)), tmp_path, parts=True).data
    assert review(tmp_path, data) == []
    for folder in ("sheets", "parts"):
        shown = Issued(tmp_path / folder).words.upper()
        assert ("CAMBER 25 AT MID-LENGTH, ON A CHORD OF 6000" in shown) == ("CAMBER" in shown) == bool(words)
    sheet = Issued(tmp_path / "sheets")
    assert not words or f"It bows {words.lower()} in the elevation." in sheet.words
    assert not words or "6020" in sheet.figures  # it lies on its chord, and so its end plate stands square


@pytest.mark.parametrize("rise", [5, 30])
def test_the_facets_of_a_cambered_flange_stay_flat_faces_for_fittings_to_stand_on(rise):
    surface = bowed(BEAM, rise, 12).surface
    off_plane = ((surface.points[:, 0] - surface.face_points[surface.left]) * surface.normals[surface.left]).sum(axis=1)
    assert np.abs(off_plane[np.abs(surface.normals[surface.left, 2]) > 0.999]).max() < 0.01
