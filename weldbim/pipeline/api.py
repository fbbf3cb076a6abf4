"""What each command does."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib.resources import files as packaged
from pathlib import Path
from typing import Any

from weldbim.errors import InputError
from weldbim.library_settings import quiet_ezdxf
from weldbim.model.jobs import Job
from weldbim.model.revisions import History
from weldbim.pipeline.causes import with_causes
from weldbim.pipeline.delivery import Delivery, Elsewhere
from weldbim.pipeline.folder_job import input_names, refuse_another_job
from weldbim.pipeline.inputs import Designed, design_input, inspect_input
from weldbim.pipeline.keywords import called_with
from weldbim.pipeline.options import SETTINGS_FILE, DesignOptions, FilePath, OneInputOptions, Options, ReadingOptions
from weldbim.pipeline.parallel import worker_processes
from weldbim.pipeline.revisions import Issue, is_part_file
from weldbim.read.revisions import HISTORY_FILE, WELDS_FILE, read_history
from weldbim.write.files import digest, write_whole
from weldbim.write.folder_lock import holding
from weldbim.write.member_map import member_map_csv
from weldbim.write.revisions import changes_csv, history_json, next_history
from weldbim.write.seal import sealed
from weldbim.write.summary import joint_table, totals
from weldbim.write.welds_json import job_record, to_json

NO_MAP_TO_WRITE = (
    "a map is made only from forces that come with their nodes, and have no map yet. Leave out --members-out."
)


@dataclass(frozen=True)
class Result:
    """What a job found."""

    data: dict[str, Any]  # the content of welds.json
    table: str  # a line for each distinct joint
    summary: str  # one line of totals
    files: tuple[Path, ...] = ()  # what was written
    changes: str = ""  # one line on what differs from the folder's last issue, if anything does

    @property
    def failed(self) -> bool:
        """Whether any joint fails."""
        return any(joint["status"] == "fail" for joint in self.data["joints"])

    def to_json(self) -> str:
        """Return the text of welds.json."""
        return to_json(self.data)


@dataclass(frozen=True)
class CheckArguments(OneInputOptions, ReadingOptions, DesignOptions):
    """The arguments of `check`."""

    source: FilePath


@dataclass(frozen=True)
class DetailArguments(Options):
    """The arguments of `detail`."""

    source: FilePath
    output: FilePath


@dataclass(frozen=True)
class InspectArguments(ReadingOptions):
    """The arguments of `inspect`."""

    source: FilePath


@called_with(CheckArguments)
@quiet_ezdxf()
@worker_processes()
def check(arguments: CheckArguments) -> Result:
    """Find, size and check the welds of a model, a sketch or a joint file. Raises `InputError` if it is refused."""
    options = Options.among(arguments)
    designed = design_input(Path(arguments.source), options)
    makers = _asked_for(designed, options)
    elsewhere = Elsewhere()
    for path, make in makers.items():
        elsewhere.put(path, make())
    with elsewhere.written():
        return replace(_with_notices(_result_of(designed.job), elsewhere.notices), files=tuple(makers))


@called_with(DetailArguments)
def detail(arguments: DetailArguments) -> Result:
    """Do as `check` does, and write the sheets, the schedule, the report and welds.json into the folder `output`."""
    folder = Path(arguments.output)
    with holding(folder):
        result, _, delivery = prepare_issue(Path(arguments.source), folder, Options.among(arguments))
        delivery.commit()
    return result


@quiet_ezdxf()
@worker_processes()
def prepare_issue(source: Path, folder: Path, options: Options) -> tuple[Result, Job, Delivery]:
    """Design an input, and make the files of a folder's next issue. The caller holds the folder, and commits them."""
    from weldbim.pipeline.outputs import make_files

    earlier = read_history(folder)
    designed = design_input(source, options, earlier)
    if not options.replace_job:
        refuse_another_job(designed, folder, earlier)
    issue = Issue(folder, earlier)
    job, documents = make_files(designed, issue, options, _asked_for(designed, options))
    result, delivery = _result_of(job), issue.delivery
    history = next_history(earlier, job, issue.record, input_names(designed))
    history = with_causes(earlier, history, folder, result.data)
    documents[folder / "changes.csv"] = changes_csv(history)
    written = dict.fromkeys(
        [*(folder / name for name in issue.files), *documents, folder / WELDS_FILE, folder / HISTORY_FILE]
    )
    # A drawing set that weldbim wrote may be updated where it lies.
    _refuse_to_replace([source, *replace(options, into=None).input_files().values()], written)
    _put_documents(documents, issue)
    delivery.make_way(WELDS_FILE, result.to_json().encode())  # first, since it lists what is kept
    result = _with_notices(result, delivery.notices)
    delivery.put_document(WELDS_FILE, result.to_json().encode())
    delivery.files[HISTORY_FILE] = history_json(replace(history, parts=issue.parts, documents=delivery.documents))
    files = (*written, *(folder / name for name in issue.hand_edited))
    return replace(result, files=files, changes=_describe_changes(earlier, history)), job, delivery


def _put_documents(documents: Mapping[Path, bytes], issue: Issue) -> None:
    """Add the files that have no revisions to an issue. Those that options name may lie outside its folder."""
    delivery = issue.delivery
    taken = {name.casefold(): file.digest for name, file in issue.record.items()}
    taken |= {name.casefold(): "" for name in (WELDS_FILE, HISTORY_FILE)}
    for path, data in documents.items():
        name = delivery.name_of(path)
        if name is None:
            delivery.elsewhere.put(path, data, own={file.digest for file in issue.earlier.values()})
        elif name.casefold() not in taken:
            delivery.put_document(name, data)
        elif taken[name.casefold()] != digest(data):
            raise InputError(f"{path}: weldbim writes another file there. Choose another name.")


def _with_notices(result: Result, notices: Sequence[str]) -> Result:
    return replace(result, data=result.data | {"notices": [*result.data["notices"], *notices]})


@called_with(InspectArguments)
@quiet_ezdxf()
def inspect(arguments: InspectArguments) -> dict[str, Any]:
    """Return what an input `holds`, what evidence it `lacks`, and any `notices`."""
    return inspect_input(Path(arguments.source), Options.among(arguments))


def init(folder: FilePath = ".") -> Path:
    """Write a commented weldbim.toml. One that is there already is never replaced."""
    path = Path(folder, SETTINGS_FILE)
    if path.exists():
        raise InputError(f"{path}: it is there already. Move it away to start again.")
    write_whole(path, packaged("weldbim.write").joinpath("templates", SETTINGS_FILE).read_bytes())
    return path


@quiet_ezdxf()
def symbols(output: FilePath) -> tuple[Path, ...]:
    """Write the symbol library into the folder `output`: for each style, a DXF of blocks and an SVG chart."""
    from weldbim.draft.symbols.library import draw_chart
    from weldbim.draft.symbols.styles import STYLES
    from weldbim.write.dxf.entities import sheet_dxf
    from weldbim.write.svg import shapes_svg

    files = {}
    for key, style in STYLES.items():
        chart = draw_chart(style)
        files[Path(output, f"{key}.dxf")] = sheet_dxf(chart)
        files[Path(output, f"{key}.svg")] = f"{shapes_svg(chart.shapes, chart.size)}\n".encode()
    for path, data in files.items():
        write_whole(path, data)
    return tuple(files)


def _asked_for(designed: Designed, options: Options) -> dict[Path, Callable[[], bytes]]:
    """Return what makes each file that an option names, by its path."""
    makers = _welded_model_maker(designed, options)
    if options.members_out is not None:
        target = Path(options.members_out)
        if not designed.job.member_map:
            raise InputError(f"{target}: {NO_MAP_TO_WRITE}")
        _refuse_to_replace([designed.source, *options.input_files().values()], [target])
        makers[target] = partial(member_map_csv, designed.job.member_map)
    if options.obj_out is not None:
        from weldbim.write.weld_meshes import welds_obj

        _refuse_to_replace([designed.source, *options.input_files().values()], [Path(options.obj_out)])
        makers[Path(options.obj_out)] = partial(welds_obj, designed.job)
    return makers


def _welded_model_maker(designed: Designed, options: Options) -> dict[Path, Callable[[], bytes]]:
    """Return what makes the copy of the model with its welds, by the copy's path. It is empty if none is asked for."""
    if options.ifc_out is None:
        return {}
    from weldbim.write.ifc.append import welded_ifc

    target = Path(options.ifc_out)
    _refuse_to_replace([designed.source, *options.input_files().values()], [target])
    return {target: lambda: sealed(welded_ifc(designed.job, designed.source, options.unit))}


def _refuse_to_replace(inputs: Sequence[Path], outputs: Iterable[Path]) -> None:
    for path in outputs:
        if path.is_file() and any(one.exists() and path.samefile(one) for one in inputs):
            raise InputError(f"{path}: it is an input, and an output would replace it. Write to another place.")


def _describe_changes(earlier: History, history: History) -> str:
    """Return one line that counts what an issue changed, or nothing if it changed nothing."""
    counts: Counter[str] = Counter()
    for change in history.changes[len(earlier.changes) :]:
        items = "welds"
        if change.item in history.files:
            items = "part files" if is_part_file(change.item, history.files[change.item]) else "sheets"
        counts[f"{items} {change.change}"] += 1
    if not counts:
        return ""
    listed = ", ".join(f"{kind} {count}" for kind, count in counts.items())
    return f"Issue {history.issue}: {listed}."


def _result_of(job: Job) -> Result:
    return Result(data=job_record(job), table=joint_table(job), summary=totals(job))
