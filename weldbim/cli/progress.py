"""Showing how far a run or a batch has come: a bar on a terminal, and plain lines elsewhere."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from weldbim.batches.run import Progress
from weldbim.pipeline.progress import reporting_to


@contextmanager
def shown_stages(*, as_lines: bool) -> Iterator[None]:
    """Show the stages of the run within the block: as lines if those are asked for, or else as a bar on a terminal."""
    if as_lines:
        with reporting_to(_print_stage):
            yield
    elif sys.stderr.isatty():
        with _bar_of_stages():
            yield
    else:
        yield


def _print_stage(stage: str, done: int, total: int) -> None:
    print(f"Progress: {stage}" + (f" ({done}/{total})" if total else ""), file=sys.stderr, flush=True)


@contextmanager
def _bar_of_stages() -> Iterator[None]:
    from rich import progress
    from rich.console import Console

    columns = (progress.TextColumn("{task.description:<28}"), progress.BarColumn(), progress.TaskProgressColumn())
    # It is redrawn only when there is news: a thread to redraw it would keep the run from forking.
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task("")

        def show(stage: str, done: int, total: int) -> None:
            bar.update(task, description=stage, completed=done, total=total or 1, refresh=True)

        with reporting_to(show):
            yield


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """Yield the function that a batch calls as each input ends."""
    from rich import progress
    from rich.console import Console

    columns = (
        progress.SpinnerColumn(),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    bar = progress.Progress(*columns, console=Console(stderr=True), transient=True)
    inputs = bar.add_task("", total=None)
    terminal = sys.stderr.isatty()

    def report(entry: dict[str, Any], unchanged: bool, total: int) -> None:
        bar.update(inputs, total=total, advance=1)
        line = f"[{bar.tasks[0].completed:.0f}/{total}] {entry['input']}: {entry['status']}"
        if unchanged:
            line += ", unchanged"
        if terminal:
            bar.console.print(line, markup=False, highlight=False, emoji=False)
        else:
            print(line, file=sys.stderr, flush=True)

    with bar if terminal else nullcontext():
        yield report
