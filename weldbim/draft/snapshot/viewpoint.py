"""Finding a side from which a place in the model can be seen."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from weldbim.draft.snapshot.pixels import Camera, Triangles, seen_triangles
from weldbim.geometry.solid import Solid
from weldbim.geometry.vectors import Bools, Floats, Ints, Z, norm, unit
from weldbim.model.parts import Part

FIELD_OF_VIEW = 45.0  # degrees: the least that BCF 2.1 allows, which distorts least
DISTANCE = 3.6  # radii from the place to the camera: the place then fills two thirds of the picture's height
TRIAL_FIELD = 30.0  # degrees: a trial picture holds the place alone
TRIAL_SIZE = (24, 24)  # pixels
FROM_ABOVE = 1.25  # a view from above is easier to read, so one from below has to show this many times as much
GLIMPSE = 3  # pixels of a trial picture: what shows in fewer is as good as hidden
PLAIN = 12  # and what shows in this many needs no better view
WORTH_HIDING = 2.0  # other parts are hidden only if that shows this many times as much, or something new
# What each pixel of a trial picture counts for: most in the middle, where the place is, and a twentieth in a corner.
WEIGHTS = np.exp(-1.5 * np.add.outer(*(np.linspace(-1, 1, count) ** 2 for count in TRIAL_SIZE))).ravel()
MOST_LAYERS = 8  # of parts that are hidden, one behind another, to open a view
# Towards the camera. None is square to the model's axes or at 45° to them, where plates would be seen edge on.
SIDES = unit(
    np.array(
        [(x, y, 0.5) for x, y in ((0.6, -0.8), (0.8, 0.6), (-0.6, 0.8), (-0.8, -0.6))]
        + [(x, y, -0.45) for x, y in ((0.8, -0.6), (0.6, 0.8), (-0.8, 0.6), (-0.6, -0.8))]
    )
)


@dataclass(frozen=True, eq=False)
class Subject:
    """What a picture is to show: some parts, and any welds between them, within a radius of a point."""

    point: Floats
    radius: float
    parts: tuple[Part, ...]
    welds: tuple[Solid, ...] = ()


@dataclass(frozen=True, eq=False)
class Viewpoint:
    """A camera, and the steel before it. The triangles are those of `parts` in order, and then those of the welds."""

    camera: Camera
    parts: tuple[Part, ...]  # the subject's come first
    triangles: Triangles | None
    hidden: tuple[Part, ...] = ()  # those that shut the subject in, and have no triangles


class Surroundings:
    """The parts of a job, to be looked up by where they are."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts
        self._bounds = np.array([part.solid.bounds for part in parts]).reshape(-1, 2, 3)

    def near(self, point: Floats, reach: float) -> list[Part]:
        """Return the parts whose bounding boxes come within reach of a point."""
        gaps = norm(point - np.clip(point, self._bounds[:, 0], self._bounds[:, 1]))
        return [self._parts[int(index)] for index in np.flatnonzero(gaps <= reach)]


def find_viewpoint(subject: Subject, surroundings: Surroundings) -> Viewpoint:
    """Return the view that shows most of a subject. If other parts shut it in, those in the way are hidden."""
    distance = DISTANCE * subject.radius
    cameras = [Camera(subject.point + distance * side, -side, FIELD_OF_VIEW) for side in SIDES]
    parts = tuple(dict.fromkeys((*subject.parts, *surroundings.near(subject.point, distance))))
    if not (parts or subject.welds):
        return Viewpoint(cameras[0], (), None)
    triangles = Triangles.of([*(part.solid for part in parts), *subject.welds])
    is_own = (triangles.owners < len(subject.parts)) | (triangles.owners >= len(parts))
    if not is_own.any():
        return Viewpoint(_in_the_open(cameras, surroundings), parts, triangles)
    trials = _Trials(subject, triangles, is_own, first_weld=len(parts))

    camera = _in_the_open(trials.best_first(cameras), surroundings)
    if trials.shows_all(camera):
        return Viewpoint(camera, parts, triangles)
    alone = _Trials(subject, triangles.only(np.flatnonzero(is_own)), is_own[is_own], first_weld=len(parts))
    clear = _in_the_open(alone.best_first(cameras), surroundings)
    shows_new = alone.things_shown(clear) > trials.things_shown(camera)
    if not shows_new and alone.share_shown(clear) < WORTH_HIDING * trials.share_shown(camera):
        return Viewpoint(camera, parts, triangles)
    triangles, hidden = _opened(triangles, is_own, clear, wanted=alone.picture(clear) >= 0)
    return Viewpoint(clear, parts, triangles, tuple(parts[index] for index in hidden))


class _Trials:
    """Very small pictures of a subject, in which the pixels of each of its parts and of its welds are counted."""

    def __init__(self, subject: Subject, triangles: Triangles, is_own: Bools, *, first_weld: int) -> None:
        self._triangles, self._things = triangles, len(subject.parts) + bool(subject.welds)
        things = np.where(triangles.owners >= first_weld, len(subject.parts), triangles.owners)
        self._thing_of = np.append(np.where(is_own, things, -1), -1)
        self._pictures: dict[Camera, Ints] = {}

    def picture(self, camera: Camera) -> Ints:
        """Return which of the subject's things is at each pixel, or -1 for none. All its welds are one thing."""
        if camera not in self._pictures:
            self._pictures[camera] = self._thing_of[_trial(self._triangles, camera)]
        return self._pictures[camera]

    def best_first(self, cameras: Sequence[Camera]) -> list[Camera]:
        """Sort cameras by how much they show. A view of every thing outranks a larger view of only some."""
        return sorted(cameras, key=lambda camera: (-self.things_shown(camera), -self.share_shown(camera)))

    def things_shown(self, camera: Camera) -> int:
        """Count the things of which a camera has more than a glimpse."""
        return int((self._pixels(camera) >= GLIMPSE).sum())

    def shows_all(self, camera: Camera) -> bool:
        """Tell whether a camera sees each of the subject's parts plainly, and its welds."""
        return bool((self._pixels(camera) >= PLAIN).all())

    def _pixels(self, camera: Camera) -> Ints:
        return np.bincount(self.picture(camera).ravel() + 1, minlength=self._things + 1)[1:]

    def share_shown(self, camera: Camera) -> float:
        """Return the geometric mean of the things' pixels, in which a small part counts as much as a large one."""
        weighted = np.bincount(self.picture(camera).ravel() + 1, WEIGHTS, minlength=self._things + 1)[1:]
        mean = float(np.exp(np.log1p(weighted).mean()))
        return mean * FROM_ABOVE if camera.direction[2] < 0 else mean


def _trial(triangles: Triangles, camera: Camera) -> Ints:
    return seen_triangles(triangles, replace(camera, field_of_view=TRIAL_FIELD), TRIAL_SIZE)


def _in_the_open(cameras: Sequence[Camera], surroundings: Surroundings) -> Camera:
    """Return the first camera that does not stand inside a part."""

    def is_in_steel(eye: Floats) -> bool:
        return any(part.solid.clear_for(eye[None], Z[None])[0] == 0 for part in surroundings.near(eye, 0))

    return next((camera for camera in cameras if not is_in_steel(camera.eye)), cameras[0])


def _opened(triangles: Triangles, is_own: Bools, camera: Camera, *, wanted: Bools) -> tuple[Triangles, list[int]]:
    """Take away the other parts that cover the wanted pixels. Return what is left, and the numbers of those parts."""
    hidden: list[int] = []
    for _ in range(MOST_LAYERS):
        seen = _trial(triangles, camera)[wanted]
        in_the_way = np.unique(triangles.owners[seen[~is_own[seen]]])
        if not len(in_the_way):
            break
        hidden += in_the_way.tolist()
        left = np.flatnonzero(~np.isin(triangles.owners, in_the_way))
        triangles, is_own = triangles.only(left), is_own[left]
    return triangles, hidden
