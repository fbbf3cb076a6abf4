"""What a symbol says of one side of a joint, in the words and figures of a style."""

from dataclasses import dataclass

from weldbim.draft.styles import Style
from weldbim.model.units import figure
from weldbim.model.welds import Contour, Weld


@dataclass(frozen=True)
class Face:
    """One side of a symbol."""

    glyph: str
    size: str = ""  # left of the glyph
    length: str = ""  # right of it
    inside: str = ""  # a root gap, or a plug's depth
    beyond: str = ""  # a groove angle
    contour: Contour | None = None
    finish: str = ""


@dataclass(frozen=True)
class Notation:
    style: Style

    length_unit = "mm"
    mass_unit = "kg"

    @property
    def size_note(self) -> str:
        return (
            "z is a fillet's leg and a its throat." if self.style.notation == "iso" else "A fillet's size is its leg."
        )

    def mass(self, kilograms: float) -> str:
        return f"{kilograms:.1f}"

    def length(self, value: float) -> str:
        return figure(value, 0)

    def size(self, value: float) -> str:
        return figure(value)

    def weld_size(self, weld: Weld) -> str:
        iso = self.style.notation == "iso"
        if weld.leg is not None:
            return ("z" if iso else "") + self.size(weld.leg)
        if weld.full_penetration or weld.preparation is None:
            return ""
        return ("s" if iso else "") + self.size(weld.throat)

    def faces(self, weld: Weld) -> tuple[Face, Face | None]:
        """What goes on the weld's own side, and what a groove puts on the far side."""
        shape = weld.preparation
        if shape is None:
            return Face(weld.type, self.weld_size(weld), contour=weld.contour, finish=weld.finish), None
        angle = f"{figure(shape.angle)}°" if shape.angle else ""
        gap = self.size(shape.gap) if shape.gap else ""
        near = Face(weld.type, self.weld_size(weld), "", gap, angle, weld.contour, weld.finish)
        if shape.double:
            return near, Face(weld.type, near.size, "", "", angle, weld.contour, weld.finish)
        return near, None if shape.root == "open" else Face(shape.root)
