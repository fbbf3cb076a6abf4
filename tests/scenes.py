"""Small models whose welds can be counted by hand."""

import numpy as np
import shapely
from ifc_writer import Piece, Tube, box_section, i_section, rectangle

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
