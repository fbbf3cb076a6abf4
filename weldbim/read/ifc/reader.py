"""From an IFC file to parts and bolts."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from weldbim.errors import InputError
from weldbim.model.parts import Bolt, Part, Structure
from weldbim.model.settings import Settings
from weldbim.model.steel import Steel
from weldbim.read.hardware import is_named_bolt, split_bolts
from weldbim.read.ifc.copies import without_copies
from weldbim.read.ifc.fasteners import fastener_elements, read_fasteners
from weldbim.read.ifc.file import Opened, open_ifc
from weldbim.read.ifc.grids import read_grid
from weldbim.read.ifc.member_start import start_of
from weldbim.read.ifc.mending import mended
from weldbim.read.ifc.meshes import doubtful_shapes, mesh_elements
from weldbim.read.ifc.parts import make_parts, notices_of_parts
from weldbim.read.ifc.properties import Catalogue
from weldbim.read.ifc.skipped import located
from weldbim.read.ifc.solids import closed_solids
from weldbim.read.ifc.steel_elements import Sorted, find_candidates, sort_elements
from weldbim.read.ifc.welds import read_modelled_welds, weld_elements
from weldbim.units import FOOT, INCH


def read_ifc(
    path: Path, settings: Settings, default_steel: Steel, unit: float | None = None, *, starts: bool = False
) -> Structure:
    """Read a model's parts, bolts and welds. `starts` asks where each part begins, which only end forces need."""
    return read_opened(open_ifc(path, unit), path, settings, default_steel, starts=starts)


def read_opened(
    opened: Opened, path: Path, settings: Settings, default_steel: Steel, *, starts: bool = False
) -> Structure:
    """Do as `read_ifc` does, with a file that is already open."""
    try:
        return _read_structure(mended(opened), path.stem, settings, default_steel, starts=starts)
    except RuntimeError as error:  # ifcopenshell parses some values only when they are first asked for
        raise InputError(f"{path}: the IFC data is damaged ({error}). Export the model again.") from error


def _read_structure(opened: Opened, title: str, settings: Settings, default_steel: Steel, *, starts: bool) -> Structure:
    file = opened.file
    catalogue = Catalogue(file, opened.scale, settings.lookup)
    candidates = find_candidates(file, catalogue, settings)
    fasteners = fastener_elements(file)
    welds = weld_elements(file) if settings.modelled_welds else []
    wanted = [candidate.element for candidate in candidates if candidate.may_be_part]
    meshes = mesh_elements(opened, wanted + fasteners + welds)

    solids = closed_solids(opened, wanted, meshes)
    elements = sort_elements(opened, candidates, meshes, solids, gap=settings.gap_tolerance)
    inches = round(opened.scale) in (round(INCH), round(FOOT))
    parts = make_parts(elements.steel, catalogue, settings, default_steel, inches=inches)
    if starts:
        parts = {at: replace(part, start=start_of(file.by_id(at), opened.scale)) for at, part in parts.items()}
    bolts, skipped_fasteners = read_fasteners(fasteners, meshes, catalogue, opened.scale)
    copies = without_copies(file, parts)
    parts = copies.parts
    modelled = read_modelled_welds(file, catalogue, meshes, copies.with_copies, opened.scale)
    return Structure(
        title=title,
        parts=tuple(parts.values()),
        bolts=(*_bolts_among_parts(parts.values()), *bolts),
        skipped=located((*elements.skipped, *copies.skipped, *skipped_fasteners), file, meshes),
        grid=read_grid(opened),
        project_id=str(file.by_type("IfcProject")[0].GlobalId or ""),
        notices=opened.notices + _notices(file, list(parts.values()), elements) + copies.notices + modelled.notices,
        not_steel=tuple(elements.not_steel),
        inches=inches,
        modelled_welds=tuple(modelled.welds),
        review=(*doubtful_shapes(meshes, parts), *copies.review, *modelled.review),
    )


def _bolts_among_parts(parts: Iterable[Part]) -> Iterator[Bolt]:
    """Yield the bolts that were exported as ordinary parts."""
    for part in parts:
        if is_named_bolt(part.solid, part.name):
            yield from split_bolts(part.id, part.solid, diameter=None, hole_diameter=None)


def _notices(file: Any, parts: list[Part], elements: Sorted) -> tuple[str, ...]:
    notices = []
    if not parts and elements.unbuilt:
        notices.append("No steel part of the model has a shape that can be used: see what is skipped, and why.")
    elif not parts:
        analysis = file.by_type("IfcStructuralMember")
        hint = " It holds an analysis model: export the physical model instead." if analysis else ""
        notices.append(f"The model holds no steel parts, so there is nothing to weld.{hint}")
    return (*notices, *notices_of_parts(parts, elements))
