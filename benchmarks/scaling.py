"""A generated job of 20,000 parts against one of 2,000.

    python benchmarks/scaling.py

Each assembly is a beam with two end plates and seven stiffeners. One in twenty is of a new kind, so the number of
distinct assemblies, and of sheets, grows in step with the job.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

import shapely
from timing import WELDBIM, Command, in_turn, run

SIZES = (2_000, 20_000)
ROUNDS = 3
PARTS_IN_ASSEMBLY, COPIES = 10, 20


def write_job(parts: int, path: Path) -> None:
    sys.path.insert(0, str(Path(__file__).parents[1] / "samples"))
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


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        models = {size: Path(scratch, f"{size}.ifc") for size in SIZES}
        for size, path in models.items():
            run([sys.executable, __file__, str(size), path])
        for job in ("check", "detail"):
            runs = in_turn({f"{size:,} parts": partial(command, job, path) for size, path in models.items()}, ROUNDS)
            small, large = runs.values()
            listed = "; ".join(f"{name}: {one.seconds:.1f} s, {one.mebibytes:.0f} MiB" for name, one in runs.items())
            print(f"{job:<7}{large.seconds / small.seconds:5.1f} x  ({listed})")


if __name__ == "__main__":
    write_job(int(sys.argv[1]), Path(sys.argv[2])) if len(sys.argv) > 1 else main()
