"""The commands."""

import atexit
import gc
import io
import json
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer

import weldbim
from weldbim.cli import flags
from weldbim.cli.demo_message import describe_demo
from weldbim.cli.examples import examples
from weldbim.cli.progress import shown_progress, shown_stages

WELD_FAILS, REFUSED = 1, 2  # exit statuses
GC_THRESHOLD = 100_000  # allocations between collections: millions of small values are made, and hardly any cycles

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


@app.callback(epilog=examples("weldbim demo my_demo", "weldbim detail model.ifc -o out"))
def main(version: flags.Version = False) -> None:
    """Find, size and check the welds of a steel model, and draw the shop sheets.

    Exit status: 0 done, 1 done but a weld fails, 2 the input was refused.
    """
    gc.set_threshold(GC_THRESHOLD)
    atexit.register(gc.freeze)  # so that the values are not searched for cycles on the way out
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


@app.command(epilog=examples("weldbim check model.ifc --loads forces.csv --code en1993"))
@flags.of(weldbim.check)
def check(
    source: flags.Source, as_json: flags.AsJson = False, progress: flags.Progress = False, **options: Any
) -> None:
    """Size and check every weld, and print the result."""
    with _exit_on_refusal(), shown_stages(as_lines=progress):
        result = weldbim.check(source, **options)
    _print_and_exit(result, as_json, [result.table] if result.data["joints"] else [])


@app.command(
    epilog=examples("weldbim detail model.ifc -o out", "weldbim detail model.ifc -o out --loads forces.csv --parts")
)
@flags.of(weldbim.detail)
def detail(
    source: flags.Source,
    output: flags.Output,
    as_json: flags.AsJson = False,
    progress: flags.Progress = False,
    **options: Any,
) -> None:
    """Size and check every weld, and write the sheets, the schedule, the report and welds.json."""
    with _exit_on_refusal(), shown_stages(as_lines=progress):
        result = weldbim.detail(source, output, **options)
    sheets = sum(path.parent == output / "sheets" for path in result.files)
    _print_and_exit(result, as_json, [f"Sheets: {sheets}. Written to {output}. {result.changes}".rstrip()])


@app.command(epilog=examples("weldbim batch models -o out --settings office.toml"))
@flags.of(weldbim.batch, ifc_out=flags.IfcCopies)
def batch(sources: flags.Sources, output: flags.Output, as_json: flags.AsJson = False, **options: Any) -> None:
    """Detail many inputs, each into its own folder, with an index and a combined schedule."""
    with _exit_on_refusal(), shown_progress() as progress:
        result = weldbim.batch(sources, output, **options, progress=progress)
    for entry in result.data["inputs"]:
        if entry["exit_status"] == REFUSED:
            typer.echo(f"weldbim: {entry['message']}", err=True)
    typer.echo(result.to_json().rstrip() if as_json else _describe_batch(result, output))
    raise typer.Exit(result.exit_status)


@app.command(epilog=examples("weldbim inspect model.ifc"))
@flags.of(weldbim.inspect)
def inspect(source: flags.Source, as_json: flags.AsJson = False, **options: Any) -> None:
    """Tell what an input holds, and what evidence its export left out."""
    with _exit_on_refusal():
        found = weldbim.inspect(source, **options)
    typer.echo(json.dumps(found, ensure_ascii=False, indent=1) if as_json else _describe_input(found))


@app.command(epilog=examples("weldbim init my_job"))
def init(folder: flags.Folder = Path()) -> None:
    """Write a commented weldbim.toml, by default into the current folder."""
    with _exit_on_refusal():
        typer.echo(weldbim.init(folder))


@app.command(epilog=examples("weldbim symbols -o library"))
def symbols(output: flags.Output) -> None:
    """Write the weld symbol library: for each style, a DXF of blocks and a chart."""
    with _exit_on_refusal():
        typer.echo("\n".join(map(str, weldbim.symbols(output))))


@app.command(epilog=examples("weldbim demo my_demo"))
def demo(folder: flags.DemoFolder) -> None:
    """Write a sample building and its forces into DIR, and detail it into DIR/out."""
    from weldbim.demo.files import write_demo

    output = folder / "out"
    with _exit_on_refusal(), shown_stages(as_lines=False):
        model, forces = write_demo(folder)
        result = weldbim.detail(model, output, loads=forces, parts=True)
    _print_review(result, as_json=False)
    typer.echo(describe_demo(result, model, forces, output))
    raise typer.Exit(WELD_FAILS if result.failed else 0)


@app.command(epilog=examples("weldbim install freecad"))
def install(host: flags.Host) -> None:
    """Put the weldbim workbench into FreeCAD, or bring it up to date."""
    from weldbim.cli.install import install_in

    with _exit_on_refusal():
        folders = install_in(host)
    typer.echo("\n".join(f"Installed in {folder}" for folder in folders))
    typer.echo("Start FreeCAD again, and choose the Welds workbench.")


@contextmanager
def _exit_on_refusal() -> Iterator[None]:
    try:
        yield
    except weldbim.WeldbimError as error:
        typer.echo(f"weldbim: {error}", err=True)
        raise typer.Exit(REFUSED) from None


def _print_and_exit(result: weldbim.Result, as_json: bool, lines: list[str]) -> None:
    _print_review(result, as_json)
    typer.echo(result.to_json().rstrip() if as_json else "\n".join([*lines, result.summary]))
    raise typer.Exit(WELD_FAILS if result.failed else 0)


def _print_review(result: weldbim.Result, as_json: bool) -> None:
    for notice in result.data["notices"]:
        typer.echo(f"Note: {notice}", err=True)
    if result.data["review"] or result.data["skipped"]:
        from weldbim.write.review_list import review_lines

        for line in () if as_json else review_lines(result.data):
            typer.echo(line, err=True)
        typer.echo("Note: welds.json, or --json, lists every place that is for review or was skipped.", err=True)


def _describe_batch(result: weldbim.BatchResult, output: Path) -> str:
    statuses = Counter(entry["status"] for entry in result.data["inputs"])
    counts = ", ".join(f"{count} {status}" for status, count in statuses.items())
    return f"Inputs: {counts}. Unchanged: {len(result.unchanged)}. See {output / 'index.html'}."


def _describe_input(found: dict[str, Any]) -> str:
    lines = []
    for name, value in found["holds"].items():
        words = ", ".join(f"{key} ({count})" for key, count in value.items()) if isinstance(value, dict) else value
        lines.append(f"{name.capitalize():<27} {words}".rstrip())
    lines += [f"\nLacks {lack['evidence']}. {lack['effect']}\n  {lack['remedy']}" for lack in found["lacks"]]
    lines += [f"\nNote: {notice}" for notice in found["notices"]]
    return "\n".join(lines)
