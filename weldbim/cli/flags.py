"""The arguments and flags of the commands."""

import inspect
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

import weldbim
from weldbim.design.codes import CODES
from weldbim.draft.symbols.styles import STYLES
from weldbim.model.settings import Settings
from weldbim.pipeline.keywords import set_signature

Command = TypeVar("Command", bound=Callable[..., None])


def _one_of(choices: Iterable[str], default: str = "") -> str:
    """Return choices in words, as in "a (the default), b or c"."""
    *others, last = (f"{choice} (the default)" if choice == default else choice for choice in choices)
    return f"{', '.join(others)} or {last}"


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"weldbim {weldbim.__version__}")
        raise typer.Exit


def _flag(kind: Any, name: str, value: str | None, words: str) -> Any:
    """Return the annotation of a flag. `value` is what the help shows after it, or None for a switch."""
    return Annotated[kind, typer.Option(*name.split(), metavar=value, help=words)]


Source = Annotated[
    Path, typer.Argument(metavar="INPUT", help="An .ifc or .ifczip model, a .dxf sketch or a .toml joint file.")
]
Sources = Annotated[list[Path], typer.Argument(metavar="FOLDER_OR_FILES...", help="Folders are searched right down.")]
Folder = Annotated[Path, typer.Argument(metavar="[DIR]", show_default=False)]
DemoFolder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write into. It is made if need be.")]
Host = Annotated[str, typer.Argument(metavar="PROGRAM", help="freecad.")]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write into.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Progress = Annotated[bool, typer.Option("--progress", help="Print each step as a line, for another program to follow.")]
IfcCopies = Annotated[bool, typer.Option("--ifc-out", help="Write a copy of each model with its welds.")]
Version = Annotated[bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")]

# The flag for each keyword of the public functions, in the order of the help.
FLAGS = {
    "code": _flag(str | None, "--code", "CODE", f"{_one_of(CODES, default=Settings().code)}."),
    "loads": _flag(Path | None, "--loads", "FILE", "Forces: a CSV file, a workbook, an .s2k or an .anl."),
    "cases": _flag(
        list[str], "--cases --case", "NAME", "Only this load case. It may be repeated, and may hold * and ?."
    ),
    "members": _flag(Path | None, "--members", "FILE", "A map of analysis members to parts, or STAAD's .std file."),
    "minimum_actions": _flag(
        bool, "--minimum-actions", None, "Raise end forces to the minimum design actions of IS 800 10.7."
    ),
    "settings": _flag(Path | None, "--settings", "FILE", "A TOML file of settings. By default, weldbim.toml."),
    "units": _flag(str | None, "--units", "UNIT", "mm, cm, m, in or ft: the unit that the input is drawn in."),
    "assemblies": _flag(
        list[str], "--assembly", "MARK", "Only this assembly. It may be repeated, and may hold * and ?."
    ),
    "ifc_out": _flag(Path | None, "--ifc-out", "FILE.ifc", "Write a copy of the model with its welds."),
    "members_out": _flag(Path | None, "--members-out", "FILE.csv", "Write the map of members that position gave."),
    "obj_out": _flag(Path | None, "--obj-out", "FILE.obj", "Write the welds as meshes, for a 3D program."),
    "symbols": _flag(str | None, "--symbols", "STYLE", f"{_one_of(STYLES)}. Follows the code if left out."),
    "into": _flag(Path | None, "--into", "SET.dxf", "Add the sheets to a copy of this drawing set."),
    "template": _flag(Path | None, "--template", "FILE.dxf", "Draw the sheets in this file's frame."),
    "parts": _flag(bool, "--parts", None, "Also write part drawings, cutting outlines and NC files."),
    "replace_job": _flag(bool, "--replace-job", None, "Go on though the output folder holds another job."),
    "jobs": _flag(int | None, "--jobs -j", "N", "Inputs at a time. By default, one a core."),
    "timeout": _flag(float, "--timeout", "SECONDS", "The time that one input may take."),
    "scheduler": _flag(str | None, "--scheduler", "ADDRESS", "Run on the Dask cluster with this scheduler."),
    "force": _flag(bool, "--force", None, "Run unchanged inputs too."),
}


def of(function: Callable[..., object], **replacements: Any) -> Callable[[Command], Command]:
    """Give a command the flag for each keyword of a public function, with that keyword's default.

    The command receives them as `**options`. In its help they follow its required arguments. `replacements` are flags
    that this command has in place of those in `FLAGS`.
    """
    keywords = inspect.signature(function).parameters
    flags = [
        keywords[name].replace(annotation=flag) for name, flag in (FLAGS | replacements).items() if name in keywords
    ]

    def add_flags(command: Command) -> Command:
        signature = inspect.signature(command)
        own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        required = [one for one in own if one.default is one.empty]
        optional = [one.replace(kind=one.KEYWORD_ONLY) for one in own if one.default is not one.empty]
        set_signature(command, signature.replace(parameters=[*required, *flags, *optional]))
        return command

    return add_flags
