"""From each kind of input to a designed job: its joints are found, then loaded, then sized."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from weldbim.design.codes import find_code
from weldbim.design.design_job import finish_job, size_job
from weldbim.design.numbering import named_job
from weldbim.design.rating import rate_job
from weldbim.errors import InputError
from weldbim.model.force_table import TABLE_SUFFIXES, ForceTable
from weldbim.model.jobs import Job
from weldbim.model.joints import Joint, LoadedJoint
from weldbim.model.loads import LoadCases
from weldbim.model.parts import Part
from weldbim.model.revisions import History
from weldbim.model.settings import Settings
from weldbim.pipeline.bolt_lists import with_bolt_lists
from weldbim.pipeline.options import Options, default_steel
from weldbim.pipeline.parallel import each, expect_much_work
from weldbim.pipeline.progress import begin_stage
from weldbim.pipeline.select_assemblies import only_marked
from weldbim.review.grouping import with_review_list
from weldbim.review.shared_marks import with_shared_mark_notices
from weldbim.revisions.match_marks import with_earlier_marks
from weldbim.units import FOOT, INCH

if TYPE_CHECKING:
    from weldbim.model.sketch import Sketch


LARGE_MODEL = 500_000  # bytes: such a file takes about as long to read as a process takes to start
KEPT_BASIS = "This folder keeps the basis '{}' that it was issued under. Name a basis in the settings to change it."
NO_FORCES = {
    "evidence": "forces",
    "effect": "Joints without them are unchecked.",
    "remedy": "Add them, or give --loads.",
}


@dataclass(frozen=True)
class Designed:
    """An input's job, with its welds sized, checked and marked."""

    source: Path
    job: Job
    sketch: "Sketch | None" = None
    whole: Job | None = None  # every assembly, where `job` has only those that were asked for


@dataclass(frozen=True, kw_only=True)
class _Asked:
    source: Path
    settings: Settings
    code: str | None  # given as an option, and so outranking a joint file's own
    unit: float | None
    has_forces: bool
    read_forces: Callable[[Collection[str]], ForceTable | None]  # given the marks that its rows may name
    history: History


def design_input(source: Path, options: Options, history: History | None = None) -> Designed:
    """Design an input. With the `history` of an output folder, assemblies and welds keep the marks they have there."""
    settings, kind, history = options.read_settings(source), input_kind(source), history or History()
    settings = _with_basis(settings, history, kind)
    read_forces = partial(options.read_forces, settings)
    if options.ifc_out is not None and READERS[kind] is not _from_model:
        raise InputError(f"{source}: only an IFC model can be written back. Leave out --ifc-out.")
    begin_stage("Reading the input")
    try:
        found = READERS[kind](
            _Asked(
                source=source,
                settings=settings,
                code=options.code,
                unit=options.unit,
                has_forces=options.loads is not None,
                read_forces=read_forces,
                history=history,
            )
        )
        job = with_bolt_lists(finish_job(named_job(found.job), partial(with_earlier_marks, history)))
        marks = [options.assemblies] if isinstance(options.assemblies, str) else options.assemblies
        asked = with_review_list(with_shared_mark_notices(only_marked(job, marks)))
        begin_stage("Rating the joints")
        return replace(found, job=rate_job(asked, each), whole=job if marks else None)
    except InputError as error:
        is_named = any(Path(table).name in str(error) for table in (options.loads, options.members) if table)
        raise (error if is_named or str(source) in str(error) else InputError(f"{source}: {error}")) from None


def _with_basis(settings: Settings, history: History, kind: str) -> Settings:
    """Return the settings with the basis that holds. A folder keeps its own until the settings name one.

    A joint file has the classroom's methods, and so develops its parts where a model would go by its connections.
    """
    is_joint_file = READERS[kind] is _from_joint_file
    if history.issue and not settings.basis_stated and history.basis != settings.basis:
        notices = settings.notices if is_joint_file else (*settings.notices, KEPT_BASIS.format(history.basis))
        settings = replace(settings, basis=history.basis, develop_share=history.develop_share, notices=notices)
    if is_joint_file and settings.basis == "connection":
        return replace(settings, basis="develop", develop_share=1.0)
    return settings


def inspect_input(source: Path, options: Options) -> dict[str, Any]:
    """Tell what an input holds, and what it lacks."""
    if source.suffix.lower() in TABLE_SUFFIXES:
        from weldbim.read.forces.inspect import inspect_forces

        return inspect_forces(source)
    settings = options.read_settings(source)
    if READERS[input_kind(source)] is _from_model:
        from weldbim.read.ifc.inspect import inspect_ifc

        return inspect_ifc(source, settings, default_steel(settings), options.unit)
    job = design_input(source, options).job
    joints = [joint for assembly in job.assemblies for joint in assembly.joints]
    loaded = sum(joint.utilisation is not None for joint in joints)
    lacks = [] if loaded == len(joints) else [NO_FORCES]
    holds = {"steel parts": len(job.parts), "joints": len(joints), "joints with forces": loaded}
    return {"holds": holds, "lacks": lacks, "notices": list(job.notices)}


def input_kind(source: Path) -> str:
    """Return the suffix that says how a file is read. One that is not read is refused."""
    kind = source.suffix.lower()
    if kind == ".dwg":
        raise InputError(f"{source}: this is a DWG file, which is not read. Save it as DXF.")
    if kind not in READERS:
        raise InputError(f"{source}: this kind of file is not read. Give one of {', '.join(READERS)}.")
    return kind


def _in_system(settings: Settings, inches: bool) -> Settings:
    american = inches and (settings.symbols or find_code(settings.code).SYMBOLS) == "aws"
    return replace(settings, units=settings.units or ("us" if american else "metric"))


def _marks_of(parts: Iterable[Part]) -> set[str]:
    return {name for part in parts for name in (part.mark, part.name, part.assembly_mark)}


def _load(
    job: Job[Joint], forces: ForceTable | None, drawn: Mapping[tuple[str, str], LoadCases] | None = None
) -> Job[LoadedJoint]:
    from weldbim.connections.recognise import with_connections
    from weldbim.loadpath.apply import load_job

    minimum = find_code(job.settings.code).MINIMUM_ACTIONS if job.settings.minimum_actions else None
    begin_stage("Recognising the connections")
    recognised = with_connections(named_job(job), each, z_is_up=drawn is None)
    begin_stage("Following the forces")
    return load_job(recognised, forces, minimum=minimum, drawn=drawn)


def _from_model(asked: _Asked) -> Designed:
    from weldbim.pipeline.sheet_marks import find_and_mark
    from weldbim.read.ifc import read_ifc

    settings = asked.settings
    if asked.source.is_file() and asked.source.stat().st_size > LARGE_MODEL:
        expect_much_work()
    structure = read_ifc(asked.source, settings, default_steel(settings), asked.unit, starts=asked.has_forces)
    forces = asked.read_forces(_marks_of(structure.parts))
    begin_stage("Finding the joints")
    job = _load(find_and_mark(structure, _in_system(settings, structure.inches), asked.history), forces)
    begin_stage("Sizing the welds")
    return Designed(asked.source, size_job(job, each))


def _from_sketch(asked: _Asked) -> Designed:
    from weldbim.pipeline.sheet_marks import with_sheet_marks
    from weldbim.read.dxf.sketch import read_sketch
    from weldbim.sketch.find import find_sketch_joints
    from weldbim.sketch.size import size_sketch

    sketch = read_sketch(asked.source, asked.unit, asked.settings.grades)
    settings = _in_system(asked.settings, sketch.unit in (INCH, FOOT))
    found = find_sketch_joints(sketch, settings, default_steel(settings), asked.history)
    if tied := with_sheet_marks(found.job):
        found = find_sketch_joints(sketch, tied, default_steel(settings), asked.history)
    forces = asked.read_forces(_marks_of(found.job.parts))
    return Designed(asked.source, size_sketch(_load(found.job, forces, found.arrows), found), sketch)


def _from_joint_file(asked: _Asked) -> Designed:
    from weldbim.calculators.from_joint_file import design_joint_file
    from weldbim.read.joint_file import read_joint_file

    forces = asked.read_forces(()) or ForceTable((), ())
    file = read_joint_file(asked.source, forces.on_joints)
    settings = replace(asked.settings, code=asked.code or file.code or asked.settings.code, units=file.units)
    return Designed(asked.source, design_joint_file(file, settings, default_steel(settings), forces))


READERS: dict[str, Callable[[_Asked], Designed]] = {
    ".ifc": _from_model,
    ".ifczip": _from_model,
    ".dxf": _from_sketch,
    ".toml": _from_joint_file,
}
