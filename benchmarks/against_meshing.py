"""`check` and `detail` on a model, against ifcopenshell only opening and meshing it.

python benchmarks/against_meshing.py MODEL.ifc [ROUNDS]
"""

import sys
import tempfile
from pathlib import Path

from timing import WELDBIM, in_turn

SPAWNING = ("env", "WELDBIM_START=spawn")  # as on Windows and macOS
BASELINE = """
import sys, ifcopenshell, ifcopenshell.geom
model = ifcopenshell.open(sys.argv[1])
shapes = ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), model, 2)
more = shapes.initialize()
while more:
    shapes.get()
    more = shapes.next()
"""


def main(model: str, rounds: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:

        def detail(number: int, *more: str | Path) -> list[str | Path]:
            return [*WELDBIM, "detail", model, "-o", Path(scratch, f"{number}-{len(more)}"), *more]

        runs = in_turn(
            {
                "baseline": lambda _: [sys.executable, "-c", BASELINE, model],
                "check": lambda _: [*WELDBIM, "check", model],
                "detail": detail,
                "check, by spawn": lambda _: [*SPAWNING, *WELDBIM, "check", model],
                "detail, by spawn": lambda number: [*SPAWNING, *detail(number + rounds)],
                "detail --ifc-out": lambda number: detail(number, "--ifc-out", Path(scratch, f"{number}.ifc")),
            },
            rounds,
        )
    for name, run in runs.items():
        print(
            f"{name:<18}{run.seconds:6.1f} s  {run.seconds / runs['baseline'].seconds:5.2f} x  {run.mebibytes:5.0f} MiB"
        )


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 3)
