"""What changed on a sheet since its last revision, in few enough words for its revision table."""

from collections.abc import Iterator, Mapping

from weldbim.counts import agreeing
from weldbim.model.marks import natural_order, number_ranges
from weldbim.model.revisions import Contents

MOST_LETTERS = 85  # that one row of the table holds at a legible size


def describe_change(old: Contents | None, new: Contents) -> str:
    """Name the parts and the welds that differ, or count them where the names would not fit; then the other topics."""
    if old is None:
        return "Redrawn"
    topics = [topic for topic in new.topics | old.topics if old.topics.get(topic) != new.topics.get(topic)]
    for by_name in (True, False):
        changes = [
            *_changes(old.parts, new.parts, "part", by_name=by_name),
            *_changes(old.welds, new.welds, "weld", by_name=by_name),
            *([f"{', '.join(topics)} changed"] if topics else []),
        ]
        words = "; ".join(changes) or "Redrawn, with the same parts and welds"
        if len(words) <= MOST_LETTERS:
            return words[0].upper() + words[1:]
    return "Revised throughout"


def _changes(old: Mapping[str, str], new: Mapping[str, str], noun: str, *, by_name: bool) -> Iterator[str]:
    """Yield a phrase for the items that were added, one for those removed and one for those changed."""
    by_verb = {
        "added": [mark for mark in new if mark not in old],
        "removed": [mark for mark in old if mark not in new],
        "changed": [mark for mark in new if old.get(mark, new[mark]) != new[mark]],
    }
    for verb, marks in by_verb.items():
        if marks:
            nouns = agreeing(len(marks), noun)
            yield f"{nouns} {_listed(marks, noun)} {verb}" if by_name else f"{len(marks)} {nouns} {verb}"


def _listed(marks: list[str], noun: str) -> str:
    if noun == "weld" and all(mark.isdecimal() for mark in marks):
        return number_ranges(map(int, marks), "W")
    return ", ".join(sorted(marks, key=natural_order))
