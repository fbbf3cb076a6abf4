"""What the welds take off each part. The expected figures are those of docs/preparations.md, worked by hand."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapely
from ifc_writer import Piece, box_section, i_section

from tests import scenes
from weldbim.parts.contours import Contour, Edge
from weldbim.parts.cut_back import Stretch, cut_back
from weldbim.parts.gather import gather_parts
from weldbim.parts.prepare import prepare_part
from weldbim.parts.shapes import Flaw
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options

GROOVED = '[[override]]\nparts = ["{}", "base"]\nweld = "{}"\n'


@pytest.fixture
def prepared(write_ifc, tmp_path):
    def run(pieces, settings="# none", **options):
        (tmp_path / "office.toml").write_text(settings)
        job = design_input(write_ifc(pieces, **options), Options(settings=tmp_path / "office.toml")).job
        welds = [weld for assembly in job.assemblies for joint in assembly.joints for weld in joint.welds]
        opens = [weld.run.opening[weld.run.main] @ job.assemblies[0].instances[0].frame.axes for weld in welds]
        return {one.mark: prepare_part(one) for one in gather_parts(job, {})[0]}, opens

    return run


def bevels(part):
    """Return each bevel's figures, its edge's middle in the model, and the way that its face looks there."""
    found, frame = [], part.shape.frame
    for face in part.shape.faces:
        for edge in face.outline.edges:
            for bevel in edge.bevels:
                near, far = (frame.to_world(face.in_part(edge.centre[None], at))[0] for at in (face.near, face.far))
                looks = (near - far) / face.thickness * (1 if bevel.side == "near" else -1)
                found.append(
                    ((bevel.angle, round(bevel.depth, 1), round(face.root_face(edge), 1)), (near + far) / 2, looks)
                )
    return found


def sizes(part):
    return sorted([part.shape.length, part.shape.profile.height])


@pytest.mark.parametrize(("gap", "lengths"), [(0, (299, 319)), (2, (300, 318))])
@pytest.mark.parametrize("seed", [1, 2])
def test_a_v_takes_half_of_the_gap_that_the_model_lacks_from_each_plate(prepared, gap, lengths, seed):
    turn = scenes.turned(seed)
    parts, (opens,) = prepared(scenes.butt(gap=gap), turn=turn)
    for mark, length, end in zip(("left", "right"), lengths, (gap / 2 - 1, gap / 2 + 1), strict=True):
        ((figures, middle, looks),) = bevels(parts[mark])
        assert sizes(parts[mark]) == pytest.approx([200, length], abs=0.05)
        assert figures == (30, 10, 2)
        assert middle @ turn == pytest.approx((end, 0, 6), abs=0.05)
        assert looks @ opens > 0.99
        assert parts[mark].shape.exact


def test_the_thicker_plate_of_a_butt_is_bevelled_to_the_same_root(prepared):
    parts, _ = prepared(scenes.butt(first=12, second=16))
    roots = []
    for mark, thickness in (("left", 12), ("right", 16)):
        (((_, depth, _), _, looks),) = bevels(parts[mark])
        roots.append(thickness - depth if looks[2] > 0 else depth)
    assert roots[0] == pytest.approx(roots[1], abs=0.1)


@pytest.mark.parametrize(("thickness", "cuts"), [(12, [(45, 10, 2)]), (30, [(45, 14, 2)] * 2)])
def test_a_tee_is_cut_from_the_stem_alone(prepared, thickness, cuts):
    parts, opens = prepared(scenes.tee(thickness=thickness), GROOVED.format("stem", "bevel"))
    found = bevels(parts["stem"])
    assert [one[0] for one in found] == cuts
    assert all(middle == pytest.approx((0, 0, 2), abs=0.05) for _, middle, _ in found)
    assert max(looks @ opens[0] for _, _, looks in found) > 0.7
    assert sizes(parts["stem"]) == pytest.approx([148, 200], abs=0.05)
    assert sizes(parts["base"]) == pytest.approx([400, 400])
    assert not bevels(parts["base"])


@pytest.mark.parametrize(
    ("square_cut", "lean", "gap", "cuts"),
    [(False, 25, 2, [(20, 10, 2)]), (True, 25, 6, [(20, 12, 0)]), (False, 50, 6, []), (True, 50, 6, [])],
)
def test_a_leaning_stem_has_its_gap_at_the_root_however_it_is_modelled(prepared, square_cut, lean, gap, cuts):
    pieces = scenes.tee(thickness=12, lean=lean, square_cut=square_cut)
    stem = prepared(pieces, GROOVED.format("stem", "bevel"))[0]["stem"]
    (face,) = stem.shape.faces
    assert [one[0] for one in bevels(stem)] == cuts
    assert all(looks[2] > 0 for _, _, looks in bevels(stem))  # on the open side
    lowest = min(
        stem.shape.frame.to_world(face.in_part(face.outline.points, at))[:, 2].min() for at in (face.near, face.far)
    )
    assert lowest == pytest.approx(gap, abs=0.15)


def test_a_j_keeps_its_radius_and_its_outline_but_is_not_exact(prepared):
    stem = prepared(scenes.tee(thickness=30), GROOVED.format("stem", "j"))[0]["stem"]
    assert {bevel.radius for edge in stem.shape.faces[0].outline.edges for bevel in edge.bevels} == {8}
    assert stem.shape.flaw is Flaw.PREPARATION
    assert stem.can_be_burnt


def test_a_spliced_beam_is_shorter_and_bevelled_on_every_wall(prepared):
    beams = [
        Piece(mark, i_section(300, 150, 9, 14), 1500, (0, 0, z), ifc_class="IfcBeam")
        for mark, z in (("a", 0), ("b", 1500))
    ]
    parts, _ = prepared(beams)
    for part in parts.values():
        assert part.shape.exact
        assert part.shape.length == pytest.approx(1499, abs=0.05)
        assert sorted(one[0] for one in bevels(part)) == [(30, 7, 2), (30, 12, 2), (30, 12, 2)]
        assert all(abs(middle[2] - 1500) == pytest.approx(1, abs=0.05) for _, middle, _ in bevels(part))


def test_a_tube_on_backing_is_bevelled_outside_all_round(prepared):
    pieces = [scenes.base(), Piece("tube", box_section(150, 100, 8, 16), 600, ifc_class="IfcMember")]
    tube = prepared(pieces, GROOVED.format("tube", "bevel"))[0]["tube"]
    assert tube.shape.length == pytest.approx(594, abs=0.05)
    assert [one[0] for one in bevels(tube)] == [(45, 8, 0)] * 4
    assert all(looks[:2] @ middle[:2] > 0 for _, middle, looks in bevels(tube))


def test_a_pipe_is_shorter_and_has_its_bevel_in_words(prepared):
    pipe = prepared(scenes.pipe(), GROOVED.format("pipe", "bevel"))[0]["pipe"]
    assert pipe.shape.length == pytest.approx(594, abs=0.05)
    assert [edge.near.angle for edge in pipe.loose.edges] == [45]
    assert not pipe.shape.exact


def test_a_knife_edge_is_trimmed(prepared):
    slope = math.radians(12)
    up = np.array([0, math.cos(slope), math.sin(slope)])
    flange = replace(scenes.stem(thickness=12, lean=78), length=500, origin=-200 * up)
    stem = prepared([scenes.base(800), flange])[0]["stem"]
    # The plate's middle meets the base 300 from its end, and its underside half a taper sooner.
    assert sizes(stem) == pytest.approx([200, 300 - 6 / math.tan(slope)], abs=0.3)
    assert not bevels(stem)


def test_slots_that_a_joint_needs_are_cut_in_its_upper_part():
    file = Path(__file__).parents[2] / "samples/joints/7_channel_with_slots.toml"
    job = design_input(file, Options()).job
    slots = [weld.run.cutout for weld in job.assemblies[0].joints[0].welds if weld.run.cutout]
    cut = []
    for face in (face for one in gather_parts(job, {})[0] for face in prepare_part(one).shape.faces):
        cut += [one.polygon.area for one in (*face.holes, *face.openings)]
    assert slots
    assert cut == pytest.approx([slot.area for slot in slots], rel=0.01)


def test_an_edge_is_cut_back_into_the_arc_beside_it():
    edges = Edge((0, 0), (100, 0)), Edge((100, 0), (100, 40)), Edge((100, 40), (80, 60), 20), Edge((80, 60), (0, 60))
    contour = Contour((*edges, Edge((0, 60), (0, 0))))
    cut = cut_back(contour, [[], [Stretch((0, 40), 4, None)], [], [], []])
    wanted = contour.polygon.intersection(shapely.box(0, 0, 96, 60))
    assert cut.polygon.hausdorff_distance(wanted) < 0.1


def test_a_mitred_channel_weighs_what_its_section_and_length_give(prepared):
    channel = shapely.box(-37.5, -75, 37.5, 75) - shapely.box(-31.5, -65, 40, 65)
    first = Piece("u1", channel, 1500, (0, 37.5, 0), scenes.X, scenes.Y, cuts=[((0, 0, 0), (-1, 1, 0))])
    second = Piece("u2", channel, 900, (37.5, 900, 0), -scenes.Y, scenes.X, cuts=[((0, 0, 0), (1, -1, 0))])
    parts, _ = prepared([first, second])
    assert parts["u1"].has_gaps or parts["u2"].has_gaps
    off_the_heel = channel.centroid.x + 37.5  # what the mitre takes off, on average
    for mark, length in (("u1", 1500), ("u2", 900)):
        assert parts[mark].mass == pytest.approx(channel.area * (length - off_the_heel) * 7.85e-6, rel=0.005)
