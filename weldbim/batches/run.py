"""A whole batch, from its inputs to its index."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Any

from weldbim.batches.cache import current_stamp, fingerprint
from weldbim.batches.pools import Finished, run_here, run_on_cluster
from weldbim.batches.subprocess_runner import failure
from weldbim.batches.summary import summary_entry, write_summary
from weldbim.batches.tasks import Task, find_tasks
from weldbim.errors import InputError
from weldbim.pipeline.keywords import called_with
from weldbim.pipeline.options import DesignOptions, FilePath, FolderOptions, Options, ReadingOptions, SheetOptions
from weldbim.pipeline.parallel import cores
from weldbim.write.folder_lock import holding
from weldbim.write.welds_json import to_json

TIMEOUT = 1800.0  # seconds for one input, by default: past this it is taken to have hung
LONGEST_TIMEOUT = 1e7  # seconds: a longer one is taken to be a slip

# Told of each input as it ends: its entry in the summary, whether it was unchanged, and how many inputs there are.
Progress = Callable[[dict[str, Any], bool, int], None]


@dataclass(frozen=True)
class BatchResult:
    """What became of each input of a batch."""

    data: dict[str, Any]  # the content of summary.json
    unchanged: tuple[str, ...]  # the inputs that did not need to be run

    @property
    def exit_status(self) -> int:
        """The worst exit status of the inputs."""
        return int(self.data["exit_status"])

    def to_json(self) -> str:
        """Return the text of summary.json."""
        return to_json(self.data)


@dataclass(frozen=True)
class BatchArguments(FolderOptions, SheetOptions, ReadingOptions, DesignOptions):
    """The arguments of `batch`."""

    sources: FilePath | Sequence[FilePath]
    output: FilePath
    _: KW_ONLY
    ifc_out: bool = False
    jobs: int | None = None
    timeout: float = TIMEOUT
    scheduler: str | None = None
    force: bool = False
    progress: Progress | None = None


@called_with(BatchArguments)
def batch(arguments: BatchArguments) -> BatchResult:
    """Detail every input in some folders and files, each into its own folder. One that fails stops no other."""
    _verify_limits(arguments)
    options, output = Options.among(arguments), Path(arguments.output)
    with holding(output):
        tasks = find_tasks(_as_paths(arguments.sources), output, options, ifc_out=arguments.ifc_out)
        options.verify()
        stamps, unchanged = {}, []
        for task, stamp, is_unchanged in _finish_tasks(tasks, arguments):
            stamps[task] = stamp
            if is_unchanged:
                unchanged.append(task.name)
            if arguments.progress:
                arguments.progress(summary_entry(task, stamp), is_unchanged, len(tasks))
        return BatchResult(write_summary(output, {task: stamps[task] for task in tasks}), tuple(unchanged))


def _verify_limits(arguments: BatchArguments) -> None:
    too_few_jobs = arguments.jobs is not None and arguments.jobs < 1
    if too_few_jobs or not 0 < arguments.timeout < LONGEST_TIMEOUT:
        raise InputError(
            f"--jobs and --timeout should be more than zero, and the time-out under {LONGEST_TIMEOUT:,.0f} s."
        )


def _as_paths(sources: FilePath | Sequence[FilePath]) -> list[Path]:
    if isinstance(sources, str | os.PathLike):
        return [Path(sources)]
    return [Path(source) for source in sources]


def _finish_tasks(tasks: list[Task], arguments: BatchArguments) -> Iterator[tuple[Task, dict[str, Any], bool]]:
    """Yield each task as it ends, with its stamp and whether it was unchanged. Those that need no run come first."""
    waiting = {}
    for task in tasks:
        wanted = fingerprint(task)
        if task.refusal:
            yield task, failure("refused", task.refusal), False
        elif not arguments.force and (stamp := current_stamp(task, wanted)):
            yield task, stamp, True
        else:
            waiting[task] = wanted
    for task, stamp in _run_largest_first(waiting, arguments):
        yield task, stamp, False


def _run_largest_first(fingerprints: dict[Task, str], arguments: BatchArguments) -> Finished:
    waiting = {task: fingerprints[task] for task in sorted(fingerprints, key=_file_size, reverse=True)}
    if arguments.scheduler:
        return run_on_cluster(waiting, arguments.timeout, arguments.scheduler)
    return run_here(waiting, arguments.timeout, arguments.jobs or cores())


def _file_size(task: Task) -> int:
    return task.source.stat().st_size if task.source.is_file() else 0
