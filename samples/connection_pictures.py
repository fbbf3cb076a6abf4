"""Draws the pictures of docs/connections.md, for manual/pictures.py.

Each comes from a small model that weldbim reads as it would any other. A joint that is not taken for the kind it is
meant to show stops the script. It calls weldbim's inner modules, which are no example to follow.
"""

from pathlib import Path

import numpy as np
import shapely
from ifc_writer import BoltGroup, Model, Piece, Tube, angle, box_section, i_section, rectangle
from numpy.typing import ArrayLike

from weldbim.draft.picture.joint import draw_picture
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import Options
from weldbim.write.html.formulas import Figures
from weldbim.write.html.joint_picture import picture_svg

X, Y, Z = np.eye(3)
BEAM = i_section(300, 150, 7, 11)
SLOPE = np.array([1, 0, 1]) / np.sqrt(2)


def column(foot: float = -1500) -> Piece:
    """Return an upright I, with the face of one flange on x = 0."""
    return Piece("column", i_section(250, 250, 10, 16), 3000, (-125, 0, foot), Z, Y, ifc_class="IfcColumn")


def beam(mark: str = "beam", start: ArrayLike = (0, 0, 0), assembly: str = "A") -> Piece:
    """Return an I 300 deep, along x."""
    return Piece(mark, BEAM, 3000, start, X, Y, assembly, ifc_class="IfcBeam")


def upright(mark: str, outline: shapely.Polygon, thickness: float = 10) -> Piece:
    """Return a plate with its outline in x and z, and its middle on y = 0."""
    return Piece(mark, outline, thickness, (0, thickness / 2, 0), -Y, X)


def end_plate() -> Model:
    """Return a beam on a plate that extends above it."""
    plate = Piece("plate", shapely.box(-100, -180, 100, 250), 20, (-20, 0, 0), X, Y)
    heads = [(0, y, z) for y in (-50, 50) for z in (-90, 90, 205)]
    return Model([beam(), plate], [BoltGroup(heads, -X, 60)])


def base_plate() -> Model:
    """Return a column on a plate."""
    return Model([column(foot=0), Piece("plate", rectangle(420, 380), 25, (-125, 0, -25))])


def welded_end() -> Model:
    """Return a beam on a column's flange."""
    return Model([beam(), column()])


def tube_node() -> Model:
    """Return a sloping box on a wider one."""
    chord = Piece("chord", box_section(200, 150, 8), 3000, (-1500, 0, -75), X, Y, ifc_class="IfcMember")
    cuts = [((0, 0, 0), -Z)]
    branch = Piece("branch", box_section(120, 80, 5), 1500, -200 * SLOPE, SLOPE, Y, cuts=cuts, ifc_class="IfcMember")
    return Model([branch, chord])


def fin_plate() -> Model:
    """Return a plate on a column's flange, with a beam bolted to it."""
    pieces = [upright("plate", shapely.box(0, -100, 110, 100)), column(), beam(start=(15, -8.5, 0), assembly="B")]
    return Model(pieces, [BoltGroup([(65, 5, z) for z in (-60, 0, 60)], -Y, 40)])


def cleat() -> Model:
    """Return a short angle that lies on a column's flange."""
    seat = Piece("cleat", angle(100, 100, 10), 160, (0, -80, 0), Y, X)
    return Model([seat, column()])


def gusset() -> Model:
    """Return a plate on a column, with two flats lapped on it."""
    outline = shapely.Polygon([(0, -250), (220, -250), (300, -170), (300, 170), (220, 250), (0, 250)])
    ways = {"brace 1": SLOPE, "brace 2": SLOPE * (1, 1, -1)}
    flats = [Piece(name, rectangle(10, 80), 2500, 290 * way + (-125, 11, 0), way, Y) for name, way in ways.items()]
    return Model([upright("gusset", outline, 12), column(), *flats])


def stiffener() -> Model:
    """Return a sniped plate between a beam's flanges."""
    outline = shapely.Polygon([(3.5, -119), (23.5, -139), (73.5, -139), (73.5, 139), (23.5, 139), (3.5, 119)])
    return Model([Piece("stiffener", outline, 10, (1500, 0, 0), X, Y), beam()])


def haunch() -> Model:
    """Return a triangle under a rafter, at its end plate."""
    web = upright("haunch", shapely.Polygon([(0, -150), (0, -420), (800, -170), (800, -150)]))
    return Model([web, beam("rafter"), Piece("plate", shapely.box(-100, -460, 100, 190), 20, (-20, 0, 0), X, Y)])


def splice() -> Model:
    """Return two beams that are butted end to end."""
    return Model([beam("beam 1"), beam("beam 2", (-3000, 0, 0))])


def built_up() -> Model:
    """Return a short plate girder."""
    flanges = [
        Piece(mark, shapely.box(0, -125, 1500, 125), 16, (0, 0, z))
        for mark, z in (("flange", -16), ("top flange", 400))
    ]
    return Model([upright("web", shapely.box(0, 0, 1500, 400)), *flanges])


def lap() -> Model:
    """Return an angle along a plate."""
    brace = Piece("angle", angle(75, 75, 8), 600, (200, -6, -37), X, Z)
    return Model([brace, upright("plate", shapely.box(0, -130, 400, 130), 12)])


def bracket() -> Model:
    """Return a tapered plate that stands out from a column."""
    return Model([upright("bracket", shapely.Polygon([(0, -150), (250, 70), (250, 150), (0, 150)]), 16), column()])


def other() -> Model:
    """Return a round pad in the middle of a plate."""
    return Model([Piece("pad", Tube(140), 16), Piece("plate", rectangle(320, 320), 16, (0, 0, -16))])


MODELS = {
    "end plate": end_plate,
    "base plate": base_plate,
    "welded end": welded_end,
    "tube node": tube_node,
    "fin plate": fin_plate,
    "cleat": cleat,
    "gusset": gusset,
    "stiffener": stiffener,
    "haunch": haunch,
    "splice": splice,
    "built-up": built_up,
    "lap": lap,
    "bracket": bracket,
    "other": other,
}


def picture_of(kind: str, folder: Path) -> str:
    """Return the picture of the joint between a model's first two pieces, with the rest of it beside them."""
    model = MODELS[kind]()
    job = design_input(model.write(folder / "model.ifc"), Options()).job
    marks = {piece.mark for piece in model.pieces[:2]}
    assembly, joint = next(
        (one, joint) for one in job.assemblies for joint in one.joints if set(one.marks(joint.parts)) == marks
    )
    if joint.connection.kind != kind:
        raise SystemExit(f"The model for '{kind}' is taken for '{joint.connection.kind}'.")
    beside = [part.seen_from(assembly.instances[0].frame) for part in job.parts if part.mark not in marks]
    return str(picture_svg(draw_picture(assembly, joint, beside=beside), Figures("metric")))
