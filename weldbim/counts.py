"""Counts in words, so that a message reads rightly for one thing and for many."""


def agreeing(count: int, one: str, many: str = "") -> str:
    """Return the words for one thing if the count is 1, and else those for many, which by default add an s."""
    return one if count == 1 else many or f"{one}s"


def counted(count: int, one: str, many: str = "") -> str:
    """Return a count with the words that agree with it, as in `1 row`, `3 rows`, `1 part has` or `3 parts have`."""
    return f"{count} {agreeing(count, one, many)}"
