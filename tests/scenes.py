"""Small models whose welds can be counted by hand."""

import numpy as np
import shapely
from ifc_writer import BoltGroup, Piece, Tube, box_section, i_section, rectangle

X, Y, Z = np.eye(3)


def welds_of(data):
    return [weld for joint in data["joints"] for weld in joint["welds"]]


def lengths(data, kind="fillet"):
    return sorted(round(weld["length"]) for weld in welds_of(data) if weld["type"] == kind)


def base(size=400, thickness=20, **options):
    """Its top face is z = 0."""
    return Piece("base", rectangle(size, size), thickness, (0, 0, -thickness), **options)


def stem(thickness=10, length=200, gap=0, lean=0, square_cut=False, **options):
    """A plate that stands along x, leaning towards +y."""
    up = np.array([0, np.sin(np.radians(lean)), np.cos(np.radians(lean))])
    if square_cut or not lean:
        return Piece("stem", rectangle(length, thickness), 150, (0, 0, gap + thickness / 2 * abs(up[1])), up, **options)
    return Piece("stem", rectangle(length, thickness), 250, -100 * up, up, cuts=[((0, 0, gap), -Z)], **options)


def tee(**options):
    return [base(), stem(**options)]


def end_plate(radius=0, size=400):
    return [base(size), Piece("beam", i_section(300, 150, 7, 11, radius), 1500, ifc_class="IfcBeam")]


def stiffened(snipe=20, gap=0):
    """A beam along z, and a 10 stiffener that reaches 70 from the web's face."""
    top, web = 139 - gap, 3.5 + gap
    corners = [
        (web, snipe - top),
        (web + snipe, -top),
        (73.5, -top),
        (73.5, top),
        (web + snipe, top),
        (web, top - snipe),
    ]
    rib = Piece("rib", shapely.Polygon(list(dict.fromkeys(corners))), 10, (0, 0, 700))
    return [Piece("beam", i_section(300, 150, 7, 11), 1500, ifc_class="IfcBeam"), rib]


def lap(thickness=10):
    """A 100 wide flat that lies 150 on to the base plate, and runs off its edge."""
    return [base(), Piece("flat", shapely.box(50, -50, 450, 50), thickness)]


def butt(first=12, second=12, gap=0, offset=0):
    return [
        Piece("left", shapely.box(-300, -100, 0, 100), first),
        Piece("right", shapely.box(gap, -100, 320, 100), second, (0, 0, offset)),
    ]


def pipe(diameter=100, wall=8):
    return [base(), Piece("pipe", Tube(diameter, wall), 600, ifc_class="IfcMember")]


def tube(radius=0):
    return [base(), Piece("tube", box_section(150, 100, 6, radius), 600, ifc_class="IfcMember")]


def girder(webs=(0,), width=300):
    flanges = [Piece(f"flange{y}", shapely.box(-width / 2, y, width / 2, y + 20), 3000) for y in (-320, 300)]
    return flanges + [Piece(f"web{x}", shapely.box(x - 5, -300, x + 5, 300), 3000) for x in webs]


def slanted(lean):
    return np.array([np.sin(np.radians(lean)), 0, np.cos(np.radians(lean))])


def saddle(leans=(0,), branch=114, chord=219, wall=6, offset=0):
    """Pipes that are cut to fit a chord along x. Each leans so far from upright, and aims at the chord's axis."""
    cutter = Piece("", Tube(chord), 2400, (-1200, 0, 0), X, Y)
    branches = [
        Piece(
            f"branch{n}",
            Tube(branch, wall),
            900,
            (np.sign(lean) * offset, 0, 0),
            slanted(lean),
            Y,
            openings=[cutter],
            ifc_class="IfcMember",
        )
        for n, lean in enumerate(leans)
    ]
    return [Piece("chord", Tube(chord, 8), 2400, (-1200, 0, 0), X, Y, ifc_class="IfcMember"), *branches]


def tapered_i():
    """300 x 140 with a 7.5 web. The flanges slope at 8°, from 7.7 at the tips to 17 at the web."""
    quarter = [(70, 150), (70, 142.3), (3.75, 133)]
    half = quarter + [(x, -y) for x, y in quarter[::-1]]
    return shapely.Polygon(half + [(-x, y) for x, y in half[::-1]])


def turned(seed):
    """Some rotation, the same for the same seed."""
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    return turn * np.linalg.det(turn)


def cantilever(mark="beam", **options):
    """An I 300 x 150 that starts on its plate."""
    beam = Piece(mark, i_section(300, 150, 7, 11), 1500, ifc_class="IfcBeam", **options)
    return [base(**options), beam]


def column(**options):
    """Upright, with the face of a 20 flange on x = 0."""
    return Piece("column", i_section(300, 300, 12, 20), 3000, (-150, 0, -1500), Z, Y, ifc_class="IfcColumn", **options)


def fin_plate():
    """A 10 plate, 200 deep, with three bolts 60 from the column. Returns the pieces and the bolts."""
    fin = Piece("fin", shapely.box(0, -100, 100, 100), 10, (0, 5, 0), -Y, X)
    beam = Piece("beam", i_section(300, 150, 7, 11), 3000, (15, 8.5, 0), X, Y, "B", ifc_class="IfcBeam")
    return [column(), fin, beam], [BoltGroup([(60, -5, z) for z in (-60, 0, 60)], Y, 40)]


def gusset():
    """A 12 plate, 500 deep, on which two flats are lapped at 45° up and down. Their axes meet at x = -150."""
    plate = Piece("gusset", shapely.box(0, -250, 300, 250), 12, (0, 6, 0), -Y, X)
    ways = {"up": np.array([1, 0, 1]) / np.sqrt(2), "down": np.array([1, 0, -1]) / np.sqrt(2)}
    flats = [Piece(name, rectangle(10, 80), 2500, 290 * way + (-150, 11, 0), way, Y) for name, way in ways.items()]
    return [column(), plate, *flats]


def joint_of(data, *marks):
    """The first between parts with these marks."""
    names = {part["id"]: part["mark"] for part in data["parts"]}
    return next(joint for joint in data["joints"] if {names[one] for one in joint["parts"]} == set(marks))
