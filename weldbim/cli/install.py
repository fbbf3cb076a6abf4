"""Putting the workbench where FreeCAD looks for add-ons."""

import json
import os
import re
import sys
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path

import weldbim
from weldbim.errors import InputError
from weldbim.write.files import write_whole

PACKAGE = "weldbim_freecad"
RECORD = "installed.json"  # how the add-on starts this weldbim, and which files are ours
_VERSION_FOLDER = re.compile(r"v\d+-\d+")  # FreeCAD 1.1 keeps its user's files in v1-1


def install_in(host: str) -> list[Path]:
    """Install the workbench for each FreeCAD that this user has, and return its folders."""
    if host.casefold() != "freecad":
        raise InputError(f"There is no add-on for '{host}'. Give freecad; other programs exchange IFC with weldbim.")
    folders = [one / "Mod" / "weldbim" for one in user_folders(os.environ, sys.platform, Path.home())]
    files = _add_on_files()
    for folder in folders:
        _replace_own_files(folder, files)
    return folders


def user_folders(environment: Mapping[str, str], platform: str, home: Path) -> list[Path]:
    """Return the folders that hold a `Mod` folder for FreeCAD.

    Up to 1.0 there is one. A later FreeCAD uses the folder for its version within that, or, until it has such a
    folder, the outer one.
    """
    if chosen := environment.get("FREECAD_USER_DATA") or environment.get("FREECAD_USER_HOME"):
        base = Path(chosen).absolute()
    elif platform == "win32":
        base = Path(environment.get("APPDATA") or home / "AppData" / "Roaming", "FreeCAD")
    elif platform == "darwin":
        base = home / "Library" / "Application Support" / "FreeCAD"
    else:
        base = Path(environment.get("XDG_DATA_HOME") or home / ".local" / "share", "FreeCAD")
    return [base, *sorted(one for one in base.glob("v*") if _VERSION_FOLDER.fullmatch(one.name) and one.is_dir())]


def _add_on_files() -> dict[str, bytes]:
    """Return the add-on's files by their paths within its folder. Those of `mod` go at the top."""
    spec = find_spec(PACKAGE)
    if spec is None or spec.origin is None:
        raise InputError("This copy of weldbim has no workbench. Install weldbim again.")
    source, files = Path(spec.origin).parent, {}
    for path in sorted(source.rglob("*")):
        if path.suffix in (".py", ".svg", ".xml"):
            name = path.relative_to(source).as_posix()
            files[path.name if name.startswith("mod/") else f"{PACKAGE}/{name}"] = path.read_bytes()
    files["package.xml"] = files["package.xml"].replace(b"{version}", weldbim.__version__.encode())
    return files


def _replace_own_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write the files, and remove those of an earlier install that are no longer needed."""
    earlier = _installed_before(folder)
    for name, data in files.items():
        write_whole(folder / name, data)
    for path in list(folder.rglob("*")):
        if path.relative_to(folder).as_posix() in earlier - files.keys():
            path.unlink()
    record = {"python": sys.executable, "packages": str(Path(weldbim.__file__).parents[1]), "files": list(files)}
    write_whole(folder / RECORD, json.dumps(record, indent=1).encode())


def _installed_before(folder: Path) -> set[str]:
    try:
        return set(json.loads((folder / RECORD).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return set()
