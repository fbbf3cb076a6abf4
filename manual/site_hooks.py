"""Hooks for MkDocs, which bring into the site the pages and pictures that lie outside docs/, and the Python API."""

import inspect
import re
from dataclasses import fields, is_dataclass
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

import weldbim

PUBLIC_NAMES = "<!-- the public names -->"  # where a page wants them
ROOT = Path(__file__).parents[1]
OUTSIDE = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}  # each page, and its name in the site


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the README, the guide for contributors, and the charts of the symbol library."""
    for source, name in OUTSIDE.items():
        files.append(File.generated(config, name, abs_src_path=str(ROOT / source)))
    for chart in sorted(ROOT.glob("symbols/*.svg")):
        files.append(File.generated(config, f"symbols/{chart.name}", abs_src_path=str(chart)))
    return files


def on_page_markdown(markdown: str, *, page: Page, config: MkDocsConfig, files: Files) -> str:
    """Point the links that cross the edge of docs/ at their targets in the site, and fill in the Python API."""
    markdown = re.sub(r"\]\((docs|\.\.)/", "](", markdown)
    for source, name in OUTSIDE.items():
        markdown = markdown.replace(f"]({source}", f"]({name}")
    names = sorted(weldbim.__all__, key=lambda name: not name.islower())  # the functions first
    return markdown.replace(PUBLIC_NAMES, "\n\n".join(map(_describe, names)))


def _describe(name: str) -> str:
    """Return the section on one public name, from the running code: a reader of the source cannot see its keywords."""
    value = getattr(weldbim, name)
    lines = [f"### `{name}`", "", inspect.getdoc(value) or "", ""]
    if inspect.isfunction(value):
        signature = re.sub(r"\b(\w+\.)+(?=[A-Z])", "", str(inspect.signature(value)))  # less the modules' names
        lines += ["```python", re.sub(r"(\(|, )(?=\w+:|\*)", r"\1\n    ", f"weldbim.{name}{signature}"), "```"]
    elif is_dataclass(value):
        source = inspect.getsource(value)
        members = {one.name: re.findall(rf"(?m)^    {one.name}:.*# (.*)", source) for one in fields(value)}
        members |= {
            key: [inspect.getdoc(one)]
            for key, one in vars(value).items()
            if not key.startswith("_") and key not in members
        }
        lines += [f"- `{key}`: {' '.join(words)}" for key, words in members.items()]
    return "\n".join(lines)
