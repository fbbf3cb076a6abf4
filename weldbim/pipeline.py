"""The jobs, from an input file to results. Heavy libraries are imported only by the job that needs them."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from weldbim.design.codes import find_code
from weldbim.design.jobs import design_job
from weldbim.design.stock import stock_legs
from weldbim.draft.styles import find_style
from weldbim.model.errors import InputError
from weldbim.model.joints import Job
from weldbim.model.settings import Settings
from weldbim.model.steel import Steel, find_grade
from weldbim.write.files import file_names, write_whole
from weldbim.write.results import job_record, to_json
from weldbim.write.summary import joint_table, totals

FilePath = str | PathLike[str]


@dataclass(frozen=True)
class Result:
    """What a job found."""

    data: dict[str, Any]  # the content of welds.json
    table: str  # a line for each distinct joint
    summary: str  # one line of totals
    files: tuple[Path, ...] = ()  # what was written

    @property
    def failed(self) -> bool:
        return any(joint["status"] == "fail" for joint in self.data["joints"])

    def to_json(self) -> str:
        return to_json(self.data)


def check(source: FilePath, *, code: str | None = None, settings: FilePath | None = None) -> Result:
    """Find, size and check the welds of a model. Raises `InputError` if the input is refused."""
    return _result(_design(Path(source), _settings(settings, code, None)))


def detail(
    source: FilePath,
    output: FilePath,
    *,
    code: str | None = None,
    settings: FilePath | None = None,
    symbols: str | None = None,
) -> Result:
    """Do as `check` does, and write the sheets, the schedule and welds.json into the folder `output`."""
    from weldbim.draft.sheets import draw_sheets
    from weldbim.write.dxf import sheet_dxf
    from weldbim.write.schedule import schedule_csv

    job = _design(Path(source), _settings(settings, code, symbols))
    result = _result(job)
    sheets = [sheet for assembly in job.assemblies for sheet in draw_sheets(assembly, job)]
    names = file_names(sheet.name for sheet in sheets)
    files = {f"sheets/{name}.dxf": sheet_dxf(sheet) for name, sheet in zip(names, sheets, strict=True)}
    files |= {"schedule.csv": schedule_csv(job), "welds.json": result.to_json().encode()}
    for name, data in files.items():
        write_whole(Path(output, name), data)
    return replace(result, files=tuple(Path(output, name) for name in files))


def _result(job: Job) -> Result:
    return Result(job_record(job), joint_table(job), totals(job))


def _settings(path: FilePath | None, code: str | None, symbols: str | None) -> Settings:
    settings = Settings()
    if path is not None:
        from weldbim.read.settings import read_settings

        settings = read_settings(Path(path))
        try:
            _verify(settings)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    settings = replace(settings, code=code or settings.code, symbols=symbols or settings.symbols)
    _verify(settings)
    return settings


def _verify(settings: Settings) -> None:
    find_code(settings.code)
    if not stock_legs(settings):
        raise InputError("Every stock leg is over 'largest_fillet'. Raise it, or add a smaller leg.")
    find_style(settings.symbols or "iso")
    _default_steel(settings)


def _default_steel(settings: Settings) -> Steel:
    name = settings.default_grade or find_code(settings.code).DEFAULT_GRADE
    steel = find_grade(name)
    if steel is None:
        raise InputError(f"The default grade '{name}' is not known. Name one such as E250, S355 or A36.")
    return steel


def _design(source: Path, settings: Settings) -> Job:
    if source.suffix.lower() not in (".ifc", ".ifczip"):
        raise InputError(f"{source}: this kind of file is not read. Give an .ifc or .ifczip model.")
    from weldbim.joints.finder import find_joints
    from weldbim.read.ifc import read_ifc

    return design_job(find_joints(read_ifc(source, _default_steel(settings)), settings))
