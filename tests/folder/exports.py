"""Small models, and reading back a whole folder."""

import csv
from dataclasses import replace

import ifcopenshell
import numpy as np
from ifc_writer import Model

from tests import scenes


def tee(assembly="B1", x=0, **options):
    return [replace(one, origin=np.add(one.origin, (x, 0, 0)), assembly=assembly) for one in scenes.tee(**options)]


def export(path, pieces, *, new_ids=False, **options):
    """Write a model. Unless it has `new_ids`, its GlobalIds follow the order of its pieces."""
    path.parent.mkdir(exist_ok=True)
    Model(pieces, **options).write(path)
    if new_ids:
        model = ifcopenshell.open(path)
        for number, entity in enumerate(model.by_type("IfcRoot")):
            entity.GlobalId = ifcopenshell.guid.compress(f"{number + 1:032x}")
        model.write(path)
    return path


def contents(folder):
    """Return every file with its bytes and every folder, hidden ones too."""
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def causes(folder):
    with (folder / "changes.csv").open(encoding="utf-8-sig") as stream:
        return {row["item"]: row["cause"] for row in csv.DictReader(stream) if row["change"] == "revised"}
