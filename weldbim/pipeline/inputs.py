"""From each kind of input to a designed job."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from weldbim.design.codes import find_code
from weldbim.design.jobs import design_job
from weldbim.model.errors import InputError
from weldbim.model.joints import Job
from weldbim.model.settings import Settings
from weldbim.model.units import FOOT, INCH
from weldbim.pipeline.options import Options, default_steel

if TYPE_CHECKING:
    from weldbim.model.sketch import Sketch


@dataclass(frozen=True)
class Designed:
    source: Path
    job: Job
    sketch: "Sketch | None" = None


def design_input(source: Path, options: Options) -> Designed:
    settings, kind = options.read_settings(), source.suffix.lower()
    if kind == ".dwg":
        raise InputError(f"{source}: this is a DWG file, which is not read. Save it as DXF.")
    if kind not in READERS:
        raise InputError(f"{source}: this kind of file is not read. Give one of {', '.join(READERS)}.")
    try:
        found = READERS[kind](source, settings, options)
        return replace(found, job=design_job(found.job))
    except InputError as error:
        raise (error if str(source) in str(error) else InputError(f"{source}: {error}")) from None


def _in_system(settings: Settings, inches: bool) -> Settings:
    american = inches and (settings.symbols or find_code(settings.code).SYMBOLS) == "aws"
    return replace(settings, units=settings.units or ("us" if american else "metric"))


def _from_model(source: Path, settings: Settings, options: Options) -> Designed:
    from weldbim.joints.finder import find_joints
    from weldbim.read.ifc import read_ifc

    structure = read_ifc(source, default_steel(settings))
    return Designed(source, find_joints(structure, _in_system(settings, structure.inches)))


def _from_sketch(source: Path, settings: Settings, options: Options) -> Designed:
    from weldbim.answers.sketches import answer_sketch
    from weldbim.read.dxf.sketch import read_sketch

    sketch = read_sketch(source, options.unit)
    settings = _in_system(settings, sketch.unit in (INCH, FOOT))
    return Designed(source, answer_sketch(sketch, settings, default_steel(settings)), sketch)


def _from_joint_file(source: Path, settings: Settings, options: Options) -> Designed:
    from weldbim.answers.jobs import answer_file
    from weldbim.read.joint_file import read_joint_file

    file = read_joint_file(source)
    settings = replace(settings, code=options.code or file.code or settings.code, units=file.units)
    return Designed(source, answer_file(file, settings, default_steel(settings)))


READERS: dict[str, Callable[[Path, Settings, Options], Designed]] = {
    ".ifc": _from_model,
    ".ifczip": _from_model,
    ".dxf": _from_sketch,
    ".toml": _from_joint_file,
}
