"""Writes docs/validation.md: `python -m tests.validation.page`."""

from functools import cache
from pathlib import Path

from tests.validation.cases import CASES

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
INTRODUCTION = """\
# Validation

Each published result is reproduced from a joint file through `weldbim.check`, and is a test. The joint files are in
`tests/validation/cases.py` and, for examples 1 to 8, in `samples/joints`. `python -m tests.validation.page` writes
this page. The course examples hold slips as they were printed, so the figures here are the recomputed ones.

| Case | Source | Quantity | Published | Computed | Difference | Tolerance |
|---|---|---|--:|--:|--:|--:|
"""


@cache
def rows_of(name):
    return list(CASES[name].rows())


def page():
    lines = []
    for name, case in CASES.items():
        for index, (quantity, published, computed) in enumerate(rows_of(name)):
            heading = ("", "") if index else (name, case.source)
            figures = (
                f"{published:,.8g}",
                f"{float(f'{computed:.4g}'):,.8g}",
                f"{abs(computed / published - 1):.1%}",
                f"{100 * case.tolerance:g}%",
            )
            lines.append("| " + " | ".join((*heading, quantity, *figures)) + " |\n")
    return INTRODUCTION + "".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
