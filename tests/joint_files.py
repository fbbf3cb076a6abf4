"""Joint files written from keywords, and run through the public functions."""

import json
import tempfile
from pathlib import Path

import weldbim

SAMPLES = Path(__file__).parents[1] / "samples" / "joints"


def toml(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def joint_text(code="is800", units="metric", load=(), **keys):
    keys = {"name": "Test", "steel": "E250", "thickness": [12, 16]} | keys
    lines = [f'code = "{code}"', f'units = "{units}"', "[[joint]]"]
    lines += [f"{key} = {toml(value)}" for key, value in keys.items() if value is not None]
    for case in [load] if isinstance(load, dict) else load:
        lines += ["[[joint.load]]", *(f"{key} = {toml(value)}" for key, value in case.items())]
    return "\n".join(lines) + "\n"


def run_text(text, **options):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "joints.toml").write_text(text, encoding="utf-8")
        return weldbim.check(Path(folder, "joints.toml"), **options)


def solve(**keys):
    """The joint's record in welds.json."""
    return run_text(joint_text(**keys)).data["joints"][0]


def sample(number, position=0):
    (file,) = SAMPLES.glob(f"{number}_*.toml")
    return weldbim.check(file).data["joints"][position]


def check(joint, title=None):
    """The check of this title, or else the worst check on the weld itself."""
    if title:
        return next(check for check in joint["checks"] if check["title"] == title)
    return max((check for check in joint["checks"] if check["limit"] == "weld"), key=lambda check: check["utilisation"])


def failures(joint, status="fail"):
    return {check["title"] for check in joint["checks"] if check["status"] == status}


def answer(joint, name, key="value"):
    return joint["answers"][name][key]
