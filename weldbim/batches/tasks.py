"""Which inputs there are, what goes with each, and where its files go."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from weldbim.errors import InputError
from weldbim.model.marks import natural_order
from weldbim.pipeline.inputs import READERS
from weldbim.pipeline.options import SETTINGS_FILE, Options
from weldbim.read.revisions import HISTORY_FILE
from weldbim.read.text import decode
from weldbim.write.files import file_names
from weldbim.write.journal import PENDING, SUPERSEDED

SUMMARY_FILE = "summary.json"
OWN_FILES = (SUMMARY_FILE, "index.html", "schedule.csv", "schedule.xlsx", SUPERSEDED)
HEAD_SIZE = 2**16  # bytes of a TOML file that are searched for a joint, so that a huge file is not read whole

# What may follow an input's name in the name of a table beside it.
LOADS_ENDINGS = ("", ".loads", "_loads", "-loads", ".forces", "_forces", "-forces")
MEMBERS_ENDINGS = (".members", "_members")
# A table that was saved for weldbim outranks what an analysis program left in the folder.
TABLE_KINDS = ((".csv", ".xlsx"), (".xls", ".xlsm"), (".s2k", ".anl"))


@dataclass(frozen=True)
class Task:
    """One input of a batch, with its output folder and its own options."""

    name: str  # the input, as the index shows it
    source: Path
    folder: Path
    options: Options
    refusal: str = ""  # why it cannot be run


def find_tasks(roots: Sequence[Path], output: Path, options: Options, *, ifc_out: bool) -> list[Task]:
    """Return a task for each input in some files and folders, in the order of their names.

    An input keeps the output folder that it had in the last run.
    """
    names: dict[Path, str] = {}
    own_options: dict[Path, Options] = {}
    for root in roots:
        for source, name, own in _inputs_of(root, output, options):
            names.setdefault(source, name)
            own_options.setdefault(source, own)
    if not names:
        raise InputError(f"{', '.join(map(str, roots))}: no input is there. Give {', '.join(READERS)} files.")
    names = _distinct_names(names)
    folders = _folder_names(sorted(names.values(), key=natural_order), output)
    tasks = []
    for source, name in names.items():
        folder, own = output.resolve() / folders[name], own_options[source]
        if ifc_out and source.suffix.lower().startswith(".ifc"):
            own = replace(own, ifc_out=folder / f"{source.stem}_welded.ifc")
        tasks.append(_with_absolute_paths(_with_tables(Task(name, source, folder, own))))
    return sorted(tasks, key=lambda task: (natural_order(task.name), task.name))


def template_for(source: Path, options: Options) -> Path | None:
    """Return the template that an input's options or settings name. Settings that are refused name none."""
    try:
        template = options.read_settings(source).template
    except InputError:
        return None
    return Path(template) if template else None


def _inputs_of(root: Path, output: Path, options: Options) -> Iterator[tuple[Path, str, Options]]:
    """Yield each input that a file or folder stands for: its full path, its name, and the options with its settings."""

    def with_settings(source: Path) -> Options:
        return replace(options, settings=options.settings or _nearest_settings(source, root))

    if not root.is_dir():
        yield root.resolve(), root.name, with_settings(root)
        return
    for source in _search_folder(root, output):
        own = with_settings(source)
        if not _is_template(source, own):
            yield source.resolve(), source.relative_to(root).as_posix(), own


def _search_folder(root: Path, output: Path) -> Iterator[Path]:
    """Yield the inputs in a folder and below it. Hidden folders and weldbim's own output folders are passed over."""
    if root.resolve() == output.resolve():
        raise InputError(f"{root}: it is both an input and the output folder. Give -o another, or one inside it.")
    for folder, subfolders, files in os.walk(root):
        subfolders[:] = [name for name in sorted(subfolders) if _is_searched(Path(folder, name), output)]
        neighbours = {name.casefold() for name in files}
        for name in sorted(files):
            if _is_input(Path(folder, name), neighbours):
                yield Path(folder, name)


def _is_searched(folder: Path, output: Path) -> bool:
    if folder.name.startswith("."):
        return False
    is_output = any((folder / name).exists() for name in (HISTORY_FILE, PENDING))
    return folder.resolve() != output.resolve() and not is_output


def _is_input(path: Path, neighbours: set[str]) -> bool:
    """Tell whether a file is an input. Hidden files and lock files are not.

    A DWG is an input, so that it is refused by name, unless it has been saved as a DXF beside it.
    """
    if path.name.startswith((".", "~$")):
        return False
    kind = path.suffix.lower()
    if kind == ".dwg":
        return f"{path.stem}.dxf".casefold() not in neighbours
    if kind == ".toml":
        return _is_joint_file(path)
    return kind in READERS


def _is_joint_file(path: Path) -> bool:
    """Tell a joint file from settings, or another program's TOML. One that cannot be read counts, to be reported."""
    try:
        with path.open("rb") as stream:
            text = decode(stream.read(HEAD_SIZE))[0].lower()
    except OSError:
        return True
    if path.name.lower() == SETTINGS_FILE:
        return False
    return any(line.lstrip("[ \t").startswith("joint") for line in text.splitlines())


def _nearest_settings(source: Path, root: Path) -> Path | None:
    """Return the nearest settings file above an input, up to `root`, or else that of the current folder."""
    folders = [folder for folder in source.parents if folder == source.parent or folder.is_relative_to(root)]
    for folder in (*folders, Path()):
        if (folder / SETTINGS_FILE).is_file():
            return folder / SETTINGS_FILE
    return None


def _is_template(source: Path, options: Options) -> bool:
    if source.suffix.lower() != ".dxf":
        return False
    template = template_for(source, options)
    return template is not None and template.resolve() == source.resolve()


def _distinct_names(names: dict[Path, str]) -> dict[Path, str]:
    """Return the inputs' names, giving those that share one as many of their folders as tell them apart."""
    namesakes = defaultdict(list)
    for source, name in names.items():
        namesakes[name].append(source)
    distinct = dict(names)
    for sources in namesakes.values():
        if len(sources) > 1:
            shared = os.path.commonpath(sources)
            distinct |= {source: source.relative_to(shared).as_posix() for source in sources}
    return distinct


def _folder_names(names: Sequence[str], output: Path) -> dict[str, str]:
    """Return each input's output folder: the one that it had, or else one that is named after it."""
    earlier = _earlier_folder_names(output)
    new = [name for name in names if name not in earlier]
    stems = [name.rpartition(".")[0] or name for name in new]
    wanted = [stem if stems.count(stem) == 1 else name.replace(".", "_") for name, stem in zip(new, stems, strict=True)]
    return earlier | dict(zip(new, file_names(wanted, [*OWN_FILES, *earlier.values()]), strict=True))


def _earlier_folder_names(output: Path) -> dict[str, str]:
    try:
        entries = json.loads((output / SUMMARY_FILE).read_bytes())["inputs"]
        return {entry["input"]: entry["folder"] for entry in entries if _is_own_folder_name(entry["folder"])}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _is_own_folder_name(name: str) -> bool:
    """Tell whether weldbim could have given a folder this name, which then cannot lead out of the output folder."""
    plain = name.replace("~", "_")
    return file_names([plain]) == [plain]


def _with_tables(task: Task) -> Task:
    """Return a task with the force table and member map beside its input. These outrank any given for all inputs."""
    source, options = task.source, task.options
    beside = {path.name.casefold(): path for path in source.parent.iterdir()} if source.parent.is_dir() else {}
    loads = _tables_named_after(source, LOADS_ENDINGS, beside)
    members = _tables_named_after(source, MEMBERS_ENDINGS, beside)
    for tables in (loads, members):
        if len(tables) > 1:
            listed = " and ".join(path.name for path in tables)
            return replace(task, refusal=f"{source}: both {listed} are beside it. Keep one.")
    if loads:
        options = replace(options, loads=loads[0])
    if members:
        options = replace(options, members=members[0])
    return replace(task, options=options)


def _tables_named_after(source: Path, endings: Sequence[str], beside: dict[str, Path]) -> list[Path]:
    for kinds in TABLE_KINDS:
        names = [f"{source.stem}{ending}{kind}".casefold() for ending in endings for kind in kinds]
        if found := [beside[name] for name in names if name in beside]:
            return found
    return []


def _with_absolute_paths(task: Task) -> Task:
    """Return a task whose paths mean the same in any working folder."""
    paths: dict[str, Any] = {name: path.resolve() for name, path in task.options.input_files().items()}
    return replace(task, options=replace(task.options, **paths))
