"""What a document keeps of a run, and the words for it. It is plain JSON, so it is saved and undone with the welds."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any, Dict, Mapping, Sequence

Record = Dict[str, Any]

STATUSES = ("fail", "unchecked", "pass")  # in the order that they need attention
_WELD_FIELDS = (
    "mark",
    "type",
    "leg",
    "throat",
    "length",
    "site",
    "all_round",
    "line",
    "side",
    "thickness",
    "governed_by",
    "opens_towards",
)
_JOINT_FIELDS = ("name", "parts", "sheet", "connection", "status", "utilisation", "notes", "not_checked")


def outcome_of(
    data: Record, *, routes: Mapping[str, Sequence[str]], notices: Sequence[str], scope: Sequence[Sequence[str]]
) -> Record:
    """Return the part of welds.json that the panel shows, with the way to each part in the document."""
    return {
        "joints": [_joint(joint) for joint in data["joints"]],
        "review": data["review"] + data["skipped_groups"],
        "notices": [*notices, *data["notices"]],
        "marks": {part["id"]: part["mark"] or part["name"] for part in data["parts"]},
        "routes": dict(routes),
        "scope": list(scope),
    }


def _joint(joint: Record) -> Record:
    rated = [check for check in joint["checks"] if check["limit"] != "detailing" or check["status"] == "fail"]
    worst = max(rated, key=lambda check: (check["status"] == "fail", check["utilisation"] or 0), default=None)
    governs = f"{worst['title']}, {worst['clause']}" if worst and joint["status"] != "unchecked" else ""
    welds = [_weld(weld) for weld in joint["welds"]]
    return {**{name: joint[name] for name in _JOINT_FIELDS}, "governs": governs, "welds": welds}


def _weld(weld: Record) -> Record:
    """Return a weld with the middle of its longest step, which is a point that no other weld shares."""
    start, end = max(zip(weld["path"], weld["path"][1:]), key=lambda step: math.dist(*step))
    point = [round((a + b) / 2, 2) for a, b in zip(start, end)]
    return {**{name: weld[name] for name in _WELD_FIELDS}, "intermittent": bool(weld["intermittent"]), "at": point}


def weld_words(weld: Record, *, in_short: bool = False) -> str:
    """Return a weld in words, such as `6 fillet, site`."""
    kind = weld["type"].upper() if len(weld["type"]) == 1 else weld["type"].replace("-", " ")
    groove = kind if in_short else f"{kind}, throat {weld['throat']:.3g}"
    words = [f"{weld['leg']:.3g} {kind}" if weld["leg"] else groove]
    details = ("site",) if in_short else ("intermittent", "all_round", "site")
    words += [name.replace("_", " ") for name in details if weld[name]]
    return ", ".join(words)


def counted(count: int, word: str) -> str:
    """Return `1 weld` or `2 welds`."""
    return f"{count} {word}" if count == 1 else f"{count} {word}s"


def summary(outcome: Record) -> str:
    """Return the totals of a run in words."""
    joints = outcome["joints"]
    welds = [weld for joint in joints for weld in joint["welds"]]
    whose = " in the selection" if outcome["scope"] else ""
    if not welds:
        return f"No welds were found{whose}. Parts must touch without running into each other; see Review."
    counts = Counter(joint["status"] for joint in joints)
    statuses = ", ".join(f"{counts[status]} {status}" for status in STATUSES if counts[status])
    metres = sum(weld["length"] for weld in welds) / 1000
    return f"{counted(len(welds), 'weld')}{whose}, {metres:.1f} m in all. Joints: {statuses}."
