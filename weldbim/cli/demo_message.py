"""What `weldbim demo` says when it is done."""

import os
import shlex
import subprocess
from pathlib import Path

import weldbim

WORTH_OPENING = {
    "review.html": "the building and its welds in 3D",
    "drawings.pdf": "the shop drawings",
    "parts.pdf": "the drawings of the single parts",
    "report.html": "the calculations",
}


def describe_demo(result: weldbim.Result, model: Path, forces: Path, output: Path) -> str:
    """Return what was written, which files to open, and a command to try next."""
    files = {str(output / name): words for name, words in WORTH_OPENING.items() if output / name in result.files}
    width = max(map(len, files))
    quoted = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return "\n".join(
        [
            f"Wrote {model} and {forces}, and detailed the building into {output}.",
            result.summary,
            "\nOpen these, starting with the first:",
            *(f"  {path:<{width}}  {words}" for path, words in files.items()),
            "\nThen list every joint, with its weld and the check that governs it:",
            f"  {quoted(['weldbim', 'check', str(model), '--loads', str(forces)])}",
        ]
    )
