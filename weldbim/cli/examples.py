"""The examples that end each command's help."""

from weldbim.counts import agreeing


def examples(*lines: str) -> str:
    """Return the closing text of a command's help. Its lines are shown as they are, however narrow the terminal."""
    unwrapped = "\b"  # Click's mark for a paragraph that it must not fill
    return "\n".join([unwrapped, f"{agreeing(len(lines), 'Example')}:", *(f"  {line}" for line in lines)])
