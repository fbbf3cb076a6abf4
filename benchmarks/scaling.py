"""A generated job against one with a tenth of the parts, in three shapes.

    python benchmarks/scaling.py [ROUNDS] [beams] [truss] [frame]

In `beams`, each assembly is a beam with two end plates and seven stiffeners. One in twenty is of a new kind, so the
number of distinct assemblies, and of sheets, grows in step with the job. The truss and the frame are each one assembly.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import shapely
from timing import WELDBIM, Command, in_turn, run

SIZES = {"beams": (2_000, 20_000), "truss": (50, 500), "frame": (50, 500)}
ROUNDS = 3
PARTS_IN_ASSEMBLY, COPIES = 10, 20


def write_job(shape: str, parts: int, path: Path) -> None:
    sys.path.insert(0, str(Path(__file__).parents[1] / "samples"))
    from big_assemblies import SHAPES

    if shape in SHAPES:
        SHAPES[shape](parts).write(path)
    else:
        write_beams(parts, path)


def write_beams(parts: int, path: Path) -> None:
    from ifc_writer import Model, Piece, i_section, rectangle

    rib = shapely.Polygon([(3.5, -119), (23.5, -139), (73.5, -139), (73.5, 139), (23.5, 139), (3.5, 119)])
    pieces = []
    for number in range(parts // PARTS_IN_ASSEMBLY):
        kind, x, y = number // COPIES, 1000 * (number % 50), 1000 * (number // 50)
        length, own = 4000 + 10 * kind, {"assembly": f"B{kind}#{number}"}
        pieces.append(Piece(f"b{kind}", i_section(300, 150, 7, 11, 12), length, (x, y, 0), ifc_class="IfcBeam", **own))
        pieces += [Piece("p1", rectangle(200, 350), 15, (x, y, z), **own) for z in (-15, length)]
        pieces += [Piece("p2", rib, 10, (x, y, 500 * step), **own) for step in range(1, 8)]
    Model(pieces).write(path)


def command(job: str, model: Path, number: int) -> Command:
    fresh_folder = ("-o", model.with_name(f"{model.stem}-{number}")) if job == "detail" else ()
    return [*WELDBIM, job, model, *fresh_folder]


def compare(shape: str, rounds: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        models = {size: Path(scratch, f"{size}.ifc") for size in SIZES[shape]}
        for size, path in models.items():
            run([sys.executable, __file__, "--write", shape, str(size), path])
        for job in ("check", "detail"):
            runs = in_turn({f"{size:,} parts": partial(command, job, path) for size, path in models.items()}, rounds)
            small, large = runs.values()
            listed = "; ".join(f"{name}: {one.seconds:.1f} s, {one.mebibytes:.0f} MiB" for name, one in runs.items())
            print(f"{shape:<7}{job:<7}{large.seconds / small.seconds:5.1f} x  ({listed})")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--write"]:
        write_job(sys.argv[2], int(sys.argv[3]), Path(sys.argv[4]))
    else:
        count = next((int(word) for word in sys.argv[1:] if word.isdecimal()), ROUNDS)
        for chosen in [word for word in sys.argv[1:] if not word.isdecimal()] or SIZES:
            compare(chosen, count)
