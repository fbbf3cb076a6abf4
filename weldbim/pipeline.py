"""The jobs, from an input file to results. Heavy libraries are imported only by the job that needs them."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from weldbim.design.codes import find_code
from weldbim.design.jobs import design_job
from weldbim.design.stock import stock_legs
from weldbim.draft.papers import find_paper
from weldbim.draft.styles import STYLES, find_style
from weldbim.model.errors import InputError
from weldbim.model.joints import Job
from weldbim.model.settings import Settings
from weldbim.model.steel import Steel, find_electrode, find_grade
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
    """Find, size and check the welds of a model or a joint file. Raises `InputError` if the input is refused."""
    return _result(_design(Path(source), _settings(settings, code, None), code is not None))


def detail(
    source: FilePath,
    output: FilePath,
    *,
    code: str | None = None,
    settings: FilePath | None = None,
    symbols: str | None = None,
) -> Result:
    """Do as `check` does, and write the sheets, the schedule, the report and welds.json into the folder `output`."""
    from weldbim.draft.sheets import draw_sheets
    from weldbim.write.dxf import sheet_dxf
    from weldbim.write.pdf import drawings_pdf
    from weldbim.write.report import report_html
    from weldbim.write.schedule import schedule_csv, schedule_xlsx

    job = _design(Path(source), _settings(settings, code, symbols), code is not None)
    result = _result(job)
    sheets = [sheet for assembly in job.assemblies for sheet in draw_sheets(assembly, job)]
    names = file_names(sheet.name for sheet in sheets)
    files = {f"sheets/{name}.dxf": sheet_dxf(sheet) for name, sheet in zip(names, sheets, strict=True)}
    files |= {
        "drawings.pdf": drawings_pdf(sheets, job.settings.project or job.title),
        "schedule.csv": schedule_csv(job),
        "schedule.xlsx": schedule_xlsx(job),
        "report.html": report_html(job, sheets),
        "welds.json": result.to_json().encode(),
    }
    for name, data in files.items():
        write_whole(Path(output, name), data)
    return replace(result, files=tuple(Path(output, name) for name in files))


def symbols(output: FilePath) -> tuple[Path, ...]:
    """Write the symbol library into the folder `output`: for each style, a DXF of blocks and an SVG chart."""
    from weldbim.draft.library import draw_chart
    from weldbim.write.dxf import sheet_dxf
    from weldbim.write.svg import shapes_svg

    files = {}
    for key, style in STYLES.items():
        chart = draw_chart(style)
        files[Path(output, f"{key}.dxf")] = sheet_dxf(chart)
        files[Path(output, f"{key}.svg")] = f"{shapes_svg(chart.shapes, chart.size)}\n".encode()
    for path, data in files.items():
        write_whole(path, data)
    return tuple(files)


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
    find_paper(settings.sheet or "A3")
    if settings.electrode and not find_electrode(settings.electrode):
        raise InputError(f"The electrode '{settings.electrode}' is not known. Name one such as E70 or E43.")
    _default_steel(settings)


def _default_steel(settings: Settings) -> Steel:
    name = settings.default_grade or find_code(settings.code).DEFAULT_GRADE
    steel = find_grade(name)
    if steel is None:
        raise InputError(f"The default grade '{name}' is not known. Name one such as E250, S355 or A36.")
    return steel


def _design(source: Path, settings: Settings, code_given: bool) -> Job:
    kind = source.suffix.lower()
    if kind not in _READERS:
        raise InputError(f"{source}: this kind of file is not read. Give one of {', '.join(_READERS)}.")
    try:
        return design_job(_READERS[kind](source, settings, code_given))
    except InputError as error:
        raise (error if str(source) in str(error) else InputError(f"{source}: {error}")) from None


def _from_model(source: Path, settings: Settings, code_given: bool) -> Job:
    from weldbim.joints.finder import find_joints
    from weldbim.read.ifc import read_ifc

    structure = read_ifc(source, _default_steel(settings))
    american = structure.inches and (settings.symbols or find_code(settings.code).SYMBOLS) == "aws"
    return find_joints(structure, replace(settings, units=settings.units or ("us" if american else "metric")))


def _from_joint_file(source: Path, settings: Settings, code_given: bool) -> Job:
    from weldbim.answers.jobs import answer_file
    from weldbim.read.joint_file import read_joint_file

    file = read_joint_file(source)
    settings = replace(settings, code=settings.code if code_given else file.code or settings.code, units=file.units)
    return answer_file(file, settings, _default_steel(settings))


_READERS = {".ifc": _from_model, ".ifczip": _from_model, ".toml": _from_joint_file}
