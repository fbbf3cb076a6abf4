"""The jobs, from an input file to results. Heavy libraries are imported only by the job that needs them."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from weldbim.model.joints import Job
from weldbim.pipeline.inputs import design_input
from weldbim.pipeline.options import FilePath, Options
from weldbim.write.files import write_whole
from weldbim.write.results import job_record, to_json
from weldbim.write.summary import joint_table, totals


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


def check(
    source: FilePath, *, code: str | None = None, settings: FilePath | None = None, units: str | None = None
) -> Result:
    """Find, size and check the welds of a model, a sketch or a joint file. Raises `InputError` if it is refused."""
    return _result(design_input(Path(source), Options(code=code, settings=settings, units=units)).job)


def detail(
    source: FilePath,
    output: FilePath,
    *,
    code: str | None = None,
    settings: FilePath | None = None,
    units: str | None = None,
    symbols: str | None = None,
    into: FilePath | None = None,
    template: FilePath | None = None,
) -> Result:
    """Do as `check` does, and write the sheets, the schedule, the report and welds.json into the folder `output`."""
    from weldbim.pipeline.outputs import make_files

    options = Options(code=code, settings=settings, units=units, symbols=symbols, into=into, template=template)
    job, files = make_files(design_input(Path(source), options), Path(output), options)
    result = _result(job)
    files["welds.json"] = result.to_json().encode()
    for name, data in files.items():
        write_whole(Path(output, name), data)
    return replace(result, files=tuple(Path(output, name) for name in files))


def symbols(output: FilePath) -> tuple[Path, ...]:
    """Write the symbol library into the folder `output`: for each style, a DXF of blocks and an SVG chart."""
    from weldbim.draft.library import draw_chart
    from weldbim.draft.styles import STYLES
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
