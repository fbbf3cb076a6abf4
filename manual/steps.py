"""Follows a page of the manual as its reader would. The tests and the pictures both come from this.

A page's fenced blocks are read in order:

- An `sh` block holds commands.
- A `text` block holds lines that the commands before it print. `...` stands for whatever is left out.
- A `toml` or `csv` block is typed into the file that the sentence before it names last. It replaces the file,
  unless that sentence begins with "Add".
"""

import contextlib
import re
import shlex
import shutil
import textwrap
from dataclasses import dataclass, field
from pathlib import Path

from typer.testing import CliRunner

from weldbim.cli import app

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"`([\w+./-]+\.(?:bcf|csv|dxf|html|ifc|json|nc1|pdf|toml|xlsx))`")
SET_UP = ("git", "make", "pip", "pipx", "python")  # these install or test weldbim, and are left to .ci/run
DEMO = "weldbim demo demo"  # most pages begin with it, so it is run once and its folder is copied


class PageError(Exception):
    """A step of a page does not do what the page says."""


@dataclass
class Reader:
    """Follows pages, each in an empty folder of its own under `scratch`."""

    scratch: Path
    printed: dict[str, str] = field(default_factory=dict)  # what each command last printed
    followed: dict[str, Path] = field(default_factory=dict)

    def follow(self, page: str) -> Path:
        """Follow a page, given by its path from the project's root, and return its folder. Each is followed once."""
        if page not in self.followed:
            folder = self.scratch / Path(page).stem
            folder.mkdir()
            self.follow_text((ROOT / page).read_text(encoding="utf-8"), folder)
            self.followed[page] = folder
        return self.followed[page]

    def follow_text(self, text: str, folder: Path) -> None:
        """Take every step of a page's text, and raise `PageError` at the first that goes otherwise."""
        printed = ""
        for block in BLOCK.finditer(text):
            language, body = block[2], textwrap.dedent(block[3])
            if language == "sh":
                printed = ""
                for command in body.splitlines():
                    folder, more = self._run(command, folder)
                    printed += more
            elif language == "text":
                _compare(body, printed)
            elif language in ("toml", "csv"):
                _type(body, text[: block.start()], folder)
            else:
                raise PageError(f"A block is not marked sh, text, toml or csv:\n{body}")

    def _run(self, command: str, folder: Path) -> tuple[Path, str]:
        """Run a command, and return the folder that the reader is then in, and what was printed."""
        program, *arguments = shlex.split(command, comments=True)
        if program == "cd":
            return (folder / arguments[0]).resolve(), ""
        if program == "mkdir":
            (folder / arguments[0]).mkdir()
        elif command == DEMO:
            if DEMO not in self.printed:
                self.printed[DEMO] = _weldbim(arguments, self.scratch)
            shutil.copytree(self.scratch / "demo", folder / "demo")
        elif program == "weldbim":
            self.printed[command] = _weldbim(arguments, folder)
        elif program not in SET_UP:
            raise PageError(f"This is not a command that every reader has: {command}")
        return folder, self.printed.get(command, "")


def missing_files(text: str, folder: Path) -> list[str]:
    """Return the files that a page's sentences name, and that are nowhere in the folder where it was followed."""
    return [name for name in FILE_NAME.findall(BLOCK.sub("", text)) if not any(folder.rglob(name))]


def _weldbim(arguments: list[str], folder: Path) -> str:
    """Run the command line in this process, which saves loading the libraries for each command."""
    add_ons = dict.fromkeys(("FREECAD_USER_HOME", "FREECAD_USER_DATA"), str(folder / "FreeCAD"))  # not the user's own
    with contextlib.chdir(folder):
        run = CliRunner().invoke(app, arguments, env={"WELDBIM_PROCESSES": "1", **add_ons}, catch_exceptions=False)
    if run.exit_code:
        raise PageError(f"weldbim {shlex.join(arguments)} ended with status {run.exit_code}:\n{run.output}")
    return run.output.replace("\\", "/")


def _compare(shown: str, printed: str) -> None:
    """Require the lines that are shown to be among those printed, in order. Their spacing may differ."""
    lines = iter(" ".join(line.split()) for line in printed.splitlines())
    for line in shown.splitlines():
        wanted = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
        if line.strip(" .") and not any(re.fullmatch(wanted, one) for one in lines):
            raise PageError(f"The page shows\n{line}\nbut weldbim printed\n{printed}")


def _type(body: str, text_before: str, folder: Path) -> None:
    sentence = re.split(r"[.*]\s+(?=[A-Z])|\n\n", text_before.strip())[-1].strip()
    if not (names := FILE_NAME.findall(sentence)):
        raise PageError(f"No file is named for:\n{body}")
    with (folder / names[-1]).open("a" if sentence.startswith("Add") else "w", encoding="utf-8") as file:
        file.write(body)
