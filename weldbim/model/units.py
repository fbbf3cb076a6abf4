"""Units other than mm, N and MPa, and how figures are printed."""

INCH = 25.4
KIP = 4448.2216152605
KSI = KIP / INCH**2


def figure(value: float, places: int = 1) -> str:
    """A number with no trailing zeros."""
    text = f"{value:.{places}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text
