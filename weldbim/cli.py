"""The command line. Results go to stdout; warnings and errors go to stderr."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from weldbim import pipeline
from weldbim.model.errors import WeldbimError

WELD_FAILS, REFUSED = 1, 2

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

Source = Annotated[
    Path, typer.Argument(metavar="INPUT", help="An .ifc or .ifczip model, a .dxf sketch or a .toml joint file.")
]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write into.")]
CodeKey = Annotated[
    str | None,
    typer.Option("--code", metavar="CODE", help="is800 (the default), is816, aisc360, aisc360-asd or en1993."),
]
SettingsFile = Annotated[Path | None, typer.Option("--settings", metavar="FILE", help="A TOML file of settings.")]
Units = Annotated[
    str | None,
    typer.Option("--units", metavar="UNIT", help="mm, cm, m, in or ft: the unit that the input is drawn in."),
]
Into = Annotated[
    Path | None, typer.Option("--into", metavar="SET.dxf", help="Add the sheets to a copy of this drawing set.")
]
Template = Annotated[
    Path | None, typer.Option("--template", metavar="FILE.dxf", help="Draw the sheets in this file's frame.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print welds.json instead of the table.")]
StyleKey = Annotated[
    str | None,
    typer.Option("--symbols", metavar="STYLE", help="iso, iso-b, aws or is813. Follows the code if left out."),
]


@app.callback()
def main() -> None:
    """Find, size and check the welds of a steel model, and draw the shop sheets.

    Exit status: 0 done, 1 done but a weld fails, 2 the input was refused.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


@app.command()
def check(
    source: Source, code: CodeKey = None, settings: SettingsFile = None, units: Units = None, as_json: AsJson = False
) -> None:
    """Size and check every weld, and print the result."""
    with _refusals():
        result = pipeline.check(source, code=code, settings=settings, units=units)
    _finish(result, as_json, [result.table] if result.data["joints"] else [])


@app.command()
def detail(
    source: Source,
    output: Output,
    code: CodeKey = None,
    settings: SettingsFile = None,
    units: Units = None,
    symbols: StyleKey = None,
    into: Into = None,
    template: Template = None,
    as_json: AsJson = False,
) -> None:
    """Size and check every weld, and write the sheets, the schedule, the report and welds.json."""
    with _refusals():
        result = pipeline.detail(
            source, output, code=code, settings=settings, units=units, symbols=symbols, into=into, template=template
        )
    sheets = sum(path.parent.name == "sheets" and path.suffix == ".dxf" for path in result.files)
    _finish(result, as_json, [f"Sheets: {sheets}. Written to {output}."])


@app.command()
def symbols(output: Output) -> None:
    """Write the weld symbol library: for each style, a DXF of blocks and a chart."""
    with _refusals():
        typer.echo("\n".join(map(str, pipeline.symbols(output))))


@contextmanager
def _refusals() -> Iterator[None]:
    try:
        yield
    except WeldbimError as error:
        typer.echo(f"weldbim: {error}", err=True)
        raise typer.Exit(REFUSED) from None


def _finish(result: pipeline.Result, as_json: bool, lines: list[str]) -> None:
    for notice in result.data["notices"]:
        typer.echo(f"Note: {notice}", err=True)
    if result.data["review"] or result.data["skipped"]:
        typer.echo("Note: welds.json, or --json, lists what is for review and what was skipped.", err=True)
    typer.echo(result.to_json().rstrip() if as_json else "\n".join([*lines, result.summary]))
    raise typer.Exit(WELD_FAILS if result.failed else 0)
