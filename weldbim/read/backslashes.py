"""Windows paths in TOML. Between double quotes a backslash starts an escape, so such a path is refused or misread."""

import re
from collections.abc import Iterator

ADVICE = (
    "Between double quotes, a backslash starts a special character. "
    "Put a Windows path in single quotes, as in 'C:\\Office\\frame.dxf', or write / for each backslash."
)

# A comment or a string of any other kind is matched too, so that nothing inside it is taken for such a string.
_DOUBLE_QUOTED = re.compile(r"""#[^\n]*|'''.*?'''|'[^'\n]*'|\"{3}.*?\"{3}|"(?P<text>(?:[^"\\\n]|\\.)*)\"""", re.DOTALL)
_LIKE_A_PATH = re.compile(r"^[A-Za-z]:\\|^\.{0,2}\\|\.[A-Za-z]\w{1,5}$")  # a drive, a leading backslash, or an ending
_CONTROL_ESCAPES = {"\\b", "\\f", "\\n", "\\r", "\\t"}
_LINE_BREAKS = {"\\n", "\\r"}  # these may well be meant, in text that is no path


def is_to_blame(text: str, error: Exception) -> bool:
    """Return whether the line on which the parser stopped has what may be a Windows path."""
    number = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(number[1]) - 1] if number else text.rstrip().rpartition("\n")[2]
    return bool(re.search(r"[=\[,].*(\\[^\"]|:\\)|^\s*\".*\\[^\"]", line.partition(" #")[0]))


def misread_paths(text: str) -> Iterator[str]:
    """Yield a notice for each string of valid TOML in which a path's backslash was read as a tab or the like."""
    for match in _DOUBLE_QUOTED.finditer(text):
        typed = match["text"] or ""
        escapes = _CONTROL_ESCAPES.intersection(re.findall(r"\\.", typed))
        if escapes - _LINE_BREAKS or (escapes and _LIKE_A_PATH.search(typed)):
            line = text.count("\n", 0, match.start()) + 1
            yield f'On line {line}, "{typed}" is not read as it is typed. {ADVICE}'


def as_typed(path: str) -> str:
    """Return a path with each tab, line break or the like turned back into the escape that gave it."""
    return path.translate(str.maketrans({"\b": "\\b", "\f": "\\f", "\n": "\\n", "\r": "\\r", "\t": "\\t"}))
