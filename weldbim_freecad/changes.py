"""The user's changes to welds, as overrides in the settings file.

A joint is named by the GlobalIds of its parts, and one weld by a point on it too. Marks would not do: they renumber.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Mapping, Sequence

from weldbim_freecad.outcome import Record
from weldbim_freecad.settings_file import SavedOverride, SettingsFile

SAME_POINT = 1.0  # mm: weldbim's own reach from an override's point to its weld


@dataclass(frozen=True)
class Target:
    """What a change is for: the joint between two parts, or one side of one of its walls."""

    parts: Sequence[str]
    name: str
    at: Sequence[float] | None = None
    same_side: Sequence[Sequence[float]] = ()  # points on the welds that change with this one
    reach: float = SAME_POINT  # from those points; a groove also stands for the wall's other face

    @staticmethod
    def of(outcome: Record, joint: Record, weld: Record | None = None) -> Target:
        """Return the target for a joint of the last run, or for one of its welds."""
        whole = Target.between(outcome, joint["parts"])
        if weld is None:
            return whole
        side = [one["at"] for one in joint["welds"] if (one["line"], one["side"]) == (weld["line"], weld["side"])]
        reach = SAME_POINT if weld["leg"] else SAME_POINT + weld["thickness"][0]
        return Target(whole.parts, f"{whole.name}, one weld", at=weld["at"], same_side=side, reach=reach)

    @staticmethod
    def between(outcome: Record, parts: Sequence[str]) -> Target:
        """Return the target for two parts, whether or not they are welded."""
        return Target(parts, " to ".join(outcome["marks"].get(part, part) for part in parts))

    def covers(self, saved: SavedOverride) -> bool:
        """Tell whether a change to this target takes the place of an earlier one."""
        if sorted(saved.keys.get("parts", ())) != sorted(self.parts):
            return False
        at = saved.keys.get("at")
        if self.at is None:
            return True
        return isinstance(at, list) and any(math.dist(at, point) <= self.reach for point in self.same_side)


def earlier_change(path: Path, target: Target) -> dict[str, Any]:
    """Return the keys of the change that the target itself already has, if any."""
    own = (one.keys for one in SettingsFile(path).overrides() if target.covers(one))
    return next((keys for keys in own if ("at" in keys) == (target.at is not None)), {})


def save_change(path: Path, target: Target, keys: Mapping[str, Any]) -> None:
    """Save a change in place of any earlier one. With no keys, the target is left to weldbim again."""
    file = SettingsFile(path)
    earlier = [one for one in file.overrides() if target.covers(one)]
    if any(one.keys.get("action") == "add" for one in earlier):
        keys = {} if keys.get("action") == "remove" else {"action": "add", **keys}
    file.remove(earlier)
    if keys:
        place = {"at": list(target.at)} if target.at else {}
        file.add(f"{target.name}: {in_words(keys)}", {"parts": list(target.parts), **place, **keys})
    file.save()


def take_back(path: Path, saved: SavedOverride) -> None:
    """Remove one change from the file."""
    file = SettingsFile(path)
    file.remove([one for one in file.overrides() if (one.title, one.keys) == (saved.title, saved.keys)])
    file.save()


def in_words(keys: Mapping[str, Any]) -> str:
    """Return what an override asks for, such as `added, fillet, leg 8, site`."""
    words = [{"add": "added", "remove": "removed"}.get(keys.get("action", "")), keys.get("weld")]
    if "leg" in keys:
        words.append(f"leg {keys['leg']}")
    if "site" in keys:
        words.append("site" if keys["site"] else "shop")
    return ", ".join(filter(None, words))
