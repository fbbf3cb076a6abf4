"""The arguments and options of the commands."""

from pathlib import Path
from typing import Annotated

import typer

Source = Annotated[
    Path, typer.Argument(metavar="INPUT", help="An .ifc or .ifczip model, a .dxf sketch or a .toml joint file.")
]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write into.")]
CodeKey = Annotated[
    str | None,
    typer.Option("--code", metavar="CODE", help="is800 (the default), is816, aisc360, aisc360-asd or en1993."),
]
SettingsFile = Annotated[
    Path | None, typer.Option("--settings", metavar="FILE", help="A TOML file of settings. By default, weldbim.toml.")
]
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
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
StyleKey = Annotated[
    str | None,
    typer.Option("--symbols", metavar="STYLE", help="iso, iso-b, aws or is813. Follows the code if left out."),
]
Loads = Annotated[Path | None, typer.Option("--loads", metavar="FILE", help="A CSV or XLSX table of forces.")]
Members = Annotated[
    Path | None, typer.Option("--members", metavar="FILE", help="A table of analysis members and their parts' marks.")
]
MinimumActions = Annotated[
    bool, typer.Option("--minimum-actions", help="Raise end forces to the minimum design actions of IS 800 10.7.")
]
Assemblies = Annotated[
    list[str] | None,
    typer.Option("--assembly", metavar="MARK", help="Only this assembly. It may be repeated, and may hold * and ?."),
]
IfcOut = Annotated[
    Path | None, typer.Option("--ifc-out", metavar="FILE.ifc", help="Write a copy of the model with its welds.")
]

Sources = Annotated[list[Path], typer.Argument(metavar="FOLDER_OR_FILES...", help="Folders are searched right down.")]
IfcCopies = Annotated[bool, typer.Option("--ifc-out", help="Write a copy of each model with its welds.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", "-j", metavar="N", help="Inputs at a time. By default, one a core.")
]
Timeout = Annotated[float, typer.Option("--timeout", metavar="SECONDS", help="The time that one input may take.")]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
]
Force = Annotated[bool, typer.Option("--force", help="Run unchanged inputs too.")]
