"""review.bcf, as another BCF library reads it back."""

import io
import zipfile
from dataclasses import dataclass, replace

import numpy as np
import pytest
import shapely
from bcf.bcfxml import load
from ifc_writer import Model, Piece, rectangle
from lxml import etree
from PIL import Image

import weldbim
from tests.design.test_codes import ONE
from tests.joint_files import SAMPLES, joint_text
from tests.scenes import base, girder, stem, tee
from weldbim.model.reasons import Reason
from weldbim.model.review_entries import Entry, Place, ReviewList
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options
from weldbim.write.bcf.archive import review_bcf

SCHEMAS = {"bcf.version": "version", "markup.bcf": "markup", "viewpoint.bcfv": "visinfo"}
ENDS_OF_STEM = np.array([(-100, 0, 0), (100, 0, 0)])


@dataclass
class Read:
    """A topic, as bcf-client gives it."""

    topic: object
    view: object
    picture: np.ndarray

    @property
    def selected(self):
        selection = self.view.components.selection
        return {one.ifc_guid for one in selection.component} if selection else set()

    @property
    def eye(self):
        return vector(self.view.perspective_camera.camera_view_point) * 1000

    def project(self, points):
        """The column and the row of each point in the snapshot. The points are in mm."""
        camera, (height, width, _) = self.view.perspective_camera, self.picture.shape
        ahead, up, arms = vector(camera.camera_direction), vector(camera.camera_up_vector), points - self.eye
        assert (arms @ ahead > 0).all() and abs(ahead @ up) < 1e-5 and up[2] > 0
        scale = height / 2 / np.tan(np.radians(camera.field_of_view / 2)) / (arms @ ahead)
        return np.column_stack([width / 2 + arms @ np.cross(ahead, up) * scale, height / 2 - arms @ up * scale])

    def hue_at(self, point):
        ((column, row),) = self.project(np.array([point])).astype(int)
        return hues(self.picture)[row, column]


def vector(point):
    return np.array([point.x, point.y, point.z])


def hues(picture):
    red, green, blue = picture.astype(int).transpose(2, 0, 1)
    return np.select([green > blue + 60, red > green + 30, blue > red + 30], ["yellow", "red", "blue"], "grey")


def read(path):
    topics = []
    with load(path) as archive:
        assert archive.version.version_id == "2.1"
        for handler in archive.topics.values():
            (view,) = handler.viewpoints.values()
            picture = np.array(Image.open(io.BytesIO(view.snapshot)).convert("RGB"))
            topics.append(Read(handler.topic, view.visualization_info, picture))
    return sorted(topics, key=lambda one: one.topic.title)


def written(job, folder):
    (folder / "review.bcf").write_bytes(review_bcf(job))
    return read(folder / "review.bcf")


def design(folder, model, pulls=()):
    """The job of a model, with a pull in kN on each of some parts."""
    rows = "".join(f"{part},{support},ULS,0,0,{force}\n" for part, support, force in pulls)
    (folder / "forces.csv").write_text(f"part,support,case,Fx [kN],Fy [kN],Fz [kN]\n{rows}")
    options = Options(loads=folder / "forces.csv" if pulls else None)
    return design_input(model.write(folder / "model.ifc"), options).job


def moved(pieces, by, assembly):
    return [replace(one, origin=np.add(one.origin, by), assembly=assembly) for one in pieces]


def ids_of(job, *marks):
    return {part.id for part in job.parts if part.mark in marks}


def apart():
    """A plate that stands on one of another assembly, at x = 3 m."""
    return [*moved([base()], (3000, 0, 0), "D"), *moved([replace(stem(), mark="loose")], (3000, 0, 0), "E")]


@pytest.fixture(scope="module")
def mixed(tmp_path_factory):
    """A 200 x 10 stem that cannot take 2000 kN, and a contact for review."""
    return design(tmp_path_factory.mktemp("mixed"), Model([*tee(), *apart()]), [("stem", "base", 2000)])


def test_a_failure_and_a_review_entry_each_have_a_topic_that_can_be_acted_on(mixed, tmp_path):
    failure, entry = written(mixed, tmp_path)
    assert failure.topic.title.startswith("A-J1 stem to base fails: ")
    assert (failure.topic.topic_type, entry.topic.topic_type) == ("Error", "Warning")
    # The stem yields at 250 / 1.1.
    for words in ("MPa against a capacity of 227.3 MPa", "IS 800:2007", "case ULS", "To do: ", "(0, 0, 0 mm)"):
        assert words in failure.topic.description
    assert failure.selected == {part.id for part in mixed.parts if part.assembly_mark == "A"}
    assert entry.selected == {part.id for part in mixed.parts if part.assembly_mark != "A"}
    assert (
        "different assemblies" in entry.topic.title and mixed.review_list.to_decide[0].action in entry.topic.description
    )
    assert entry.hue_at((3000, 0, 100)) == "blue"
    for one in (failure, entry):
        (colour,) = one.view.components.coloring.color
        assert {component.ifc_guid for component in colour.component} == one.selected
        assert one.topic.creation_author == "weldbim"


@pytest.mark.parametrize(("unit", "shift"), [("mm", (0, 0, 0)), ("m", (4.2e8, 5.1e9, 3e4)), ("foot", (-9e4, 0, 0))])
def test_the_camera_frames_the_joint_in_metres_and_the_snapshot_is_its_view(tmp_path, unit, shift):
    job = design(tmp_path, Model(tee(), unit=unit, shift=shift), [("stem", "base", 2000)])
    (failure,) = written(job, tmp_path)
    ends, size = failure.project(ENDS_OF_STEM + shift), np.array(failure.picture.shape[1::-1])
    assert (ends > 0).all() and (ends < size).all() and np.linalg.norm(ends[0] - ends[1]) > size[1] / 4
    assert failure.project(np.array([shift])) == pytest.approx(np.array([size / 2]), abs=10)
    assert failure.eye[2] > shift[2]
    assert failure.hue_at(np.add(shift, (0, 0, 100))) == "red"
    assert failure.hue_at(np.add(shift, (0, 5 * np.sign(failure.eye[1] - shift[1]), 1))) == "yellow"


@pytest.mark.parametrize("side", [-1, 1])
def test_the_camera_stands_on_the_open_side(tmp_path, side):
    screen = Piece("screen", rectangle(3000, 10), 1500, (0, side * 230, -500), assembly="S")
    (failure,) = written(design(tmp_path, Model([*tee(), screen]), [("stem", "base", 2000)]), tmp_path)
    assert failure.eye[1] * side < 0
    assert failure.view.components.visibility.exceptions is None


def test_the_camera_goes_under_a_plate_for_a_joint_that_hangs_from_it(tmp_path):
    job = design(tmp_path, Model(tee(), turn=np.diag([1.0, -1.0, -1.0])), [("stem", "base", 2000)])
    assert written(job, tmp_path)[0].eye[2] < 0


def test_the_walls_that_shut_a_joint_in_are_hidden(tmp_path):
    diaphragm = Piece("diaphragm", shapely.box(-135, -300, 135, 300), 10, (0, 0, 1500))
    job = design(tmp_path, Model([*girder(webs=(-140, 140)), diaphragm]))
    topics = [one for one in written(job, tmp_path) if one.topic.labels == ["enclosed"]]
    assert topics
    for one in topics:
        hidden = {component.ifc_guid for component in one.view.components.visibility.exceptions.component}
        assert hidden and hidden.isdisjoint(ids_of(job, "diaphragm"))
        assert "The view hides" in one.topic.description
        assert one.hue_at((0, 0, 1505)) == "blue" and (hues(one.picture) == "yellow").sum() > 100


def test_only_the_like_assemblies_that_fail_are_named(tmp_path):
    model = Model([piece for number in range(4) for piece in moved(tee(), (2000 * number, 0, 0), f"A#{number}")])
    bare = design(tmp_path, model)
    pairs = [[part.id for part in bare.parts[at : at + 2]][::-1] for at in range(0, 8, 2)]
    job = design(tmp_path, model, [(*pairs[0], 10), (*pairs[1], 900), (*pairs[2], 2000)])
    (failure,) = written(job, tmp_path)
    assert failure.selected == {*pairs[1], *pairs[2]}
    assert "2 of 4 like assemblies fail" in failure.topic.description
    assert failure.hue_at((4000, 0, 100)) == "red"


def test_guids_outlast_other_forces_and_other_topics_and_differ_between_jobs(mixed, tmp_path):
    def guids(job):
        return [one.topic.guid for one in written(job, tmp_path)]

    first = guids(mixed)
    another_joint = Piece("arm", rectangle(200, 10), 150, (0, 120, 0))
    pulls = [("stem", "base", 1500), ("arm", "base", 3000)]
    later = guids(design(tmp_path, Model([another_joint, *tee(), *apart()]), pulls))
    assert len(set(later)) == 3 and later[1:] == first
    assert guids(replace(mixed, title="next week's export")) == first
    assert set(first).isdisjoint(guids(replace(mixed, project_id="0" * 22)))


@pytest.mark.parametrize(
    ("date", "expected"), [("", "2000-01-01"), ("2026-04-03", "2026-04-03"), ("3/4/26", "2000-01-01")]
)
def test_the_date_is_that_of_the_settings_and_never_the_clocks(mixed, tmp_path, date, expected):
    job = replace(mixed, settings=replace(mixed.settings, date=date))
    assert str(written(job, tmp_path)[0].topic.creation_date).startswith(expected)
    with zipfile.ZipFile(tmp_path / "review.bcf") as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """A model whose stem has a malformed GlobalId, and an entry with markup and control characters but no place."""
    folder = tmp_path_factory.mktemp("awkward")
    job = design(folder, Model(tee()), [("stem", "base", 2000)])
    model = folder / "model.ifc"
    model.write_text(model.read_text().replace(*ids_of(job, "stem"), "not-a-guid"))
    job = design_input(model, Options(loads=folder / "forces.csv")).job
    place = Place((), "</Title>&amp;\x00\x1b\ud800\uffff柱", None)
    entry = Entry("key", Reason.LABEL, "A <b> label.", "Mend it.", "", (place,))
    return replace(job, title="a\x01&b", review_list=ReviewList(to_decide=(entry,)))


def test_users_text_stays_text_and_a_malformed_globalid_is_left_out(awkward, tmp_path):
    entry, failure = written(awkward, tmp_path)
    assert entry.topic.title.split() == ["</Title>&amp;", "柱:", "A", "<b>", "label"]
    assert entry.view.perspective_camera is None
    assert failure.selected == ids_of(awkward, "base")
    assert "1 part has no valid GlobalId" in failure.topic.description


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    """The folder of a joint file with two bare weld groups and a bracket, which all fail."""
    folder = tmp_path_factory.mktemp("typed")
    groups = [joint_text(name=name, leg=6, lines=ONE, load={"force": [900, 0, 0]}) for name in ("One", "Two")]
    bracket = (SAMPLES / "6_plate_bracket.toml").read_text() + "depth = 100\n"
    text = groups[0] + "".join(one[one.index("[[joint]]") :] for one in (groups[1], bracket))
    (folder / "joints.toml").write_text(text)
    weldbim.detail(folder / "joints.toml", folder / "out")
    return folder


def test_a_joint_file_has_topics_that_each_show_their_own_joint_and_select_nothing(typed):
    topics = read(typed / "out/review.bcf")
    assert len({one.topic.guid for one in topics}) == 3
    assert all(not one.selected and (hues(one.picture) == "yellow").any() for one in topics)
    bare = [one for one in topics if one.topic.title.startswith(("One", "Two"))]
    assert len(bare) == 2 and all((one.picture[hues(one.picture) != "yellow"] == 255).all() for one in bare)


def test_batch_writes_the_same_bytes_as_detail_and_a_file_with_no_topics_too(typed, tmp_path):
    weldbim.batch([typed / "joints.toml", SAMPLES / "8_pipe.toml"], tmp_path)
    (pipe,), (joints,) = (list(tmp_path.glob(f"{name}*/review.bcf")) for name in ("8_pipe", "joints"))
    assert joints.read_bytes() == (typed / "out/review.bcf").read_bytes()
    assert read(pipe) == []


def test_every_file_is_valid_against_the_schemas(real_files, mixed, awkward, typed):
    if not (real_files / "bcf-2.1").is_dir():
        pytest.skip("buildingSMART's schemas are not part of the project: put them in bcf-2.1, beside the real models")
    schemas = {name: etree.XMLSchema(file=str(real_files / f"bcf-2.1/{own}.xsd")) for name, own in SCHEMAS.items()}
    for data in (review_bcf(mixed), review_bcf(awkward), (typed / "out/review.bcf").read_bytes()):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/snapshot.png")]
            assert len(names) >= 5
            for name in names:
                schemas[name.split("/")[-1]].assertValid(etree.fromstring(archive.read(name)))
