"""Lists, as the notices of a force table write them."""

from collections.abc import Sequence

MOST_LISTED = 12  # names in one notice; `inspect` gives them all


def listed(names: Sequence[str], most: int | None = MOST_LISTED) -> str:
    """Write names with commas between, each once. Past `most`, the rest are counted."""
    distinct = list(dict.fromkeys(names))
    if most is None or len(distinct) <= most:
        return ", ".join(distinct)
    return f"{', '.join(distinct[:most])} and {len(distinct) - most:,} more"
