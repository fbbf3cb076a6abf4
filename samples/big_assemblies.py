"""Two models that are each one welded assembly, of any size: a truss, and a frame that states no assemblies.

python samples/big_assemblies.py truss 500 truss.ifc
"""

import itertools
import math
import sys
from pathlib import Path

from ifc_writer import Model, ModelledWeld, Piece, box_section, i_section, rectangle

PANEL, POST = 400.0, 1000.0  # mm: the centres of the truss's posts, and their length
BAY, STOREY, COLUMN = 5000.0, 3500.0, 250.0  # mm: the frame's grid, and the width of its columns
STOREYS = 7
IPE300 = i_section(300, 150, 7, 11)


def truss(parts: int, *, alike: bool = True, site_posts: bool = False) -> Model:
    """Return a Vierendeel truss T1 along x: two chords of one piece each, and hollow posts between them.

    Unless the panels are `alike`, each post has a width and a place of its own. With `site_posts`, each chord and post
    is an assembly of its own, and the model welds them together.
    """
    posts = parts - 2
    chord = {"axis": (1, 0, 0), "across": (0, 1, 0), "ifc_class": "IfcBeam", "name": "CHORD", "section": "H200"}
    pieces = [
        Piece("c1", i_section(200, 150, 7, 11), PANEL * posts + 200, (0, 0, z), assembly="T1", **chord)
        for z in (0, POST + 200)
    ]
    for number in range(posts):
        odd = 0.0 if alike else (number * 0.618034) % 1  # from 0 to 1, and never the same twice
        pieces.append(
            Piece(
                "v1" if alike else f"v{number + 1}",
                box_section(80 + 60 * odd, 80, 5),
                POST,
                (300 + PANEL * number + 50 * odd, 0, 100),
                assembly="T1",
                section="SHS80*5" if alike else "",
                ifc_class="IfcMember",
                name="POST",
            )
        )
    return _welded_on_site(pieces) if site_posts else Model(pieces)


def _welded_on_site(pieces: list[Piece]) -> Model:
    for number, piece in enumerate(pieces, start=1):
        piece.mark, piece.assembly = f"m{number}", f"M{number}"
    pairs = itertools.product(pieces[:2], pieces[2:])
    return Model(pieces, welds=[ModelledWeld((chord.mark, post.mark), {}) for chord, post in pairs])


def frame(parts: int, *, alike: bool = True) -> Model:
    """Return a building frame of about this many parts: hollow columns on base plates, with beams both ways.

    It has no assemblies and no bolts, so all of it is taken as welded. Unless the bays are `alike`, no two are as wide.
    """
    lines = max(round(math.sqrt(parts / (2 + 2 * STOREYS)) + 0.45), 2)
    on_a_floor = 2 * lines * (lines - 1)
    storeys = max(round((parts - 2 * lines**2) / on_a_floor), 1)
    grid = [BAY * line + (0 if alike else 7 * line**2) for line in range(lines)]
    column = {"assembly": None, "ifc_class": "IfcColumn", "name": "COLUMN", "section": "SHS250*10"}
    beam = {"assembly": None, "ifc_class": "IfcBeam", "name": "BEAM", "section": "IPE300"}
    pieces = []
    for x, y in itertools.product(grid, grid):
        pieces.append(Piece("c1", box_section(COLUMN, COLUMN, 10), STOREY * storeys + 300, (x, y, 0), **column))
        pieces.append(Piece("p1", rectangle(450, 450), 25, (x, y, -25), assembly=None, section="PL25"))
    for storey, line, (start, end) in itertools.product(range(1, storeys + 1), grid, itertools.pairwise(grid)):
        face, length, level = start + COLUMN / 2, end - start - COLUMN, STOREY * storey
        mark = "b1" if alike else f"b{grid.index(end)}"
        pieces.append(Piece(mark, IPE300, length, (face, line, level), (1, 0, 0), (0, 1, 0), **beam))
        pieces.append(Piece(mark, IPE300, length, (line, face, level), (0, 1, 0), (1, 0, 0), **beam))
    return Model(pieces)


SHAPES = {"truss": truss, "frame": frame}

if __name__ == "__main__":
    SHAPES[sys.argv[1]](int(sys.argv[2])).write(Path(sys.argv[3]))
