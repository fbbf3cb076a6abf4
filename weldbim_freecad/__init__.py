"""The weldbim workbench for FreeCAD. It runs weldbim as a separate process, and shows the welds on the model.

It uses only the standard library and FreeCAD's API, and keeps to Python 3.8.
"""

from __future__ import annotations

from typing import Any, Sequence

from weldbim_freecad.errors import Refusal

__all__ = ["Refusal", "check", "detail"]


def check(document: Any, objects: Sequence[Any] = ()) -> dict[str, Any]:
    """Find and check the welds of a document, or of some of its objects, and show them in its `Welds` group.

    Return the content of welds.json. Raise `Refusal`, and leave the old welds, if there is no result.
    """
    from weldbim_freecad.run import Run

    return Run(document, [[one.Name] for one in objects]).to_the_end()


def detail(document: Any, objects: Sequence[Any] = ()) -> dict[str, Any]:
    """Do as `check` does, and write the drawings into a folder beside the document, which must have been saved."""
    from weldbim_freecad.run import Run

    return Run(document, [[one.Name] for one in objects], drawings=True).to_the_end()
