"""The picture of some solids, against rays that are cast at each pixel."""

import numpy as np
import pytest

from weldbim.draft.snapshot.pixels import Camera, Triangles, seen_triangles
from weldbim.geometry.solid import Solid

CORNERS = np.array([(x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)], float)
FACES = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
TRIANGLES = np.vstack([FACES[:, [0, 1, 2]], FACES[:, [0, 2, 3]]])


@pytest.mark.parametrize("seed", range(6))
def test_each_pixel_has_the_nearest_box_though_boxes_cross_and_run_on_behind_the_camera(seed):
    random, site = np.random.default_rng(seed), np.array([4e8, 5e9, 0]) * (seed % 2)
    middles = random.uniform(-600, 600, (10, 3))
    halves = random.uniform(5, 120, (10, 3))
    halves[np.arange(10), random.integers(3, size=10)] = 6000
    eye = np.array([900.0, -800.0, 760.0])
    ahead = -eye / np.linalg.norm(eye)
    solids = [Solid(site + middle + CORNERS * half, TRIANGLES) for middle, half in zip(middles, halves, strict=True)]
    triangles = Triangles.of(solids)
    seen = np.append(triangles.owners, -1)[seen_triangles(triangles, Camera(site + eye, ahead, 60), (80, 60))]

    right = np.cross(ahead, (0, 0, 1)) / np.hypot(*ahead[:2])
    rows, columns = np.mgrid[:60, :80] * np.tan(np.radians(30)) / 30
    rays = (
        ahead + (columns - columns.mean())[..., None] * right - (rows - rows.mean())[..., None] * np.cross(right, ahead)
    )
    slabs = (np.array([middles - halves, middles + halves]) - eye)[:, None, None] / rays[:, :, None]
    enters, leaves = slabs.min(axis=0).max(axis=-1), slabs.max(axis=0).min(axis=-1)
    depths = np.where((enters < leaves) & (enters > 0), enters, np.inf)
    expected = np.where(np.isfinite(depths.min(axis=-1)), depths.argmin(axis=-1), -1)
    assert len(np.unique(expected)) > 4
    assert (seen == expected).all()
