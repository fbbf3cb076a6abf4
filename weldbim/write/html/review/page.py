"""Putting the page together: one file that loads nothing else, and runs no script but its own."""

import base64
import hashlib
import json
from collections.abc import Mapping, Sequence
from importlib.resources import files

from markupsafe import Markup

from weldbim.design.codes import find_code
from weldbim.draft.paper.shapes import Sheet
from weldbim.model.jobs import Job
from weldbim.write.html.render import render_page
from weldbim.write.html.review.groups import groups_of, origin_of
from weldbim.write.html.review.library import MISSING, three_js
from weldbim.write.html.review.meshes import packed_meshes
from weldbim.write.html.review.records import Record, page_records
from weldbim.write.summary import totals

SCRIPTS = (
    "dom",
    "colours",
    "job",
    "meshes",
    "batches",
    "shaders",
    "orbit",
    "picking",
    "view",
    "rows",
    "list",
    "details",
    "main",
)


def review_html(job: Job, sheets: Sequence[Sheet], sheet_files: Mapping[str, str]) -> bytes:
    """Return the page. The sheets are in the order of `drawings.pdf`, and `sheet_files` has their paths by name."""
    groups = groups_of(job)
    origin = origin_of(groups)
    records = page_records(job, groups, origin, _links(sheets, sheet_files))
    library, style = three_js(), _packaged("page.css")
    script = "\n".join(['"use strict";', *(_packaged(f"{name}.js") for name in SCRIPTS)])
    return render_page(
        "review/page.html",
        job=job,
        code=find_code(job.settings.code).TITLE,
        totals=totals(job),
        policy=_policy([library, script], style),
        style=Markup(style),
        library=Markup(library),
        missing=MISSING,
        script=Markup(script),
        records=Markup(json.dumps(records, separators=(",", ":")).replace("<", "\\u003c")),
        meshes=Markup(packed_meshes(groups, origin)),
    )


def _links(sheets: Sequence[Sheet], sheet_files: Mapping[str, str]) -> dict[str, list[Record]]:
    """Return each assembly's sheets, with their pages in the PDF and their own files."""
    links: dict[str, list[Record]] = {}
    for page, sheet in enumerate(sheets, 1):
        links.setdefault(sheet.assembly, []).append({"name": sheet.name, "page": page, "file": sheet_files[sheet.name]})
    return links


def _packaged(name: str) -> str:
    return files("weldbim.write").joinpath("templates", "review", name).read_text(encoding="utf-8")


def _policy(scripts: Sequence[str], style: str) -> str:
    """Return a Content-Security-Policy that allows these scripts and this style, and no request of any kind."""
    allowed = " ".join(map(_digest, scripts))
    return f"default-src 'none'; script-src {allowed}; style-src {_digest(style)}; base-uri 'none'; form-action 'none'"


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
