"""The 3D library, three.js, which is read from the package that installs it."""

from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

PACKAGE, VERSION = "jupyter-threejs-sage", 130  # as pinned in pyproject.toml
SCRIPT = f"jupyter_threejs_sage/static/r{VERSION}/three.min.js"
MISSING = (
    "review.html has its lists but no 3D view, because three.js is not installed. "
    f"Run `pip install {PACKAGE}=={VERSION}`, and then run weldbim again."
)


def three_js() -> str:
    """Return the library's script, headed by its licence. It is empty if the library is not installed."""
    try:
        package = distribution(PACKAGE)
        script = Path(str(package.locate_file(SCRIPT))).read_text(encoding="utf-8")
    except (PackageNotFoundError, OSError):
        return ""
    return f"/* three.js\n\n{package.read_text('LICENSE') or ''}*/\n{script}"


def library_notices() -> list[str]:
    """Return a notice if the page must go without its 3D view."""
    return [] if three_js() else [MISSING]
