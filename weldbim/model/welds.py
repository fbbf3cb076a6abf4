"""The one record of a weld, from which its symbol, schedule row and calculation are all made."""

from dataclasses import dataclass
from typing import Literal

from weldbim.model.runs import Run
from weldbim.model.space import Span

WeldType = Literal["fillet", "square", "v", "bevel", "u", "j", "flare-v", "flare-bevel", "plug", "slot"]
Root = Literal["open", "sealed", "backed"]
Contour = Literal["flat", "convex", "concave"]

HARMLESS_GAP = 1.6  # mm: shop practice adds any wider root gap to a fillet's leg


@dataclass(frozen=True)
class Preparation:
    """How the edges of a groove weld are cut. `angle` is the whole included angle."""

    angle: float
    root_face: float
    gap: float
    radius: float = 0.0
    double: bool = False
    root: Root = "open"  # sealed by a run from the far side, or laid on a backing strip
    depth: float | None = None  # of each groove, where penetration is partial


@dataclass(frozen=True, eq=False)
class Weld:
    """A double fillet is two welds. A groove is one, whether cut from one side or both."""

    type: WeldType
    run: Run
    line: int  # which of the joint's lines it lies on
    side: int  # and on which side of that line
    throat: float
    leg: float | None = None
    preparation: Preparation | None = None
    site: bool = False
    end_loss: float = 0.0  # at each free end, while a fillet builds up to its size
    governed_by: str = ""
    developed: float | None = None  # the share of the thinner part, where the rules allow less than was asked
    contour: Contour | None = None
    finish: str = ""
    mark: str = ""

    @property
    def length(self) -> float:
        """The length laid."""
        return self.run.length

    @property
    def effective_length(self) -> float:
        """The length at full size."""
        return self.length - sum(self.run.free_ends) * self.end_loss

    @property
    def effective_spans(self) -> list[Span]:
        """Where the weld is at full size, as distances along its run."""
        start, end = (self.end_loss * free for free in self.run.free_ends)
        return [(start, self.run.length - end)] if self.effective_length > 0 else [(0.0, min(self.run.length, 0.01))]

    @property
    def effective_throat(self) -> float:
        """What is left of a fillet's throat once a wide root gap has taken its share of the leg."""
        if self.leg is None or self.run.gap <= HARMLESS_GAP:
            return self.throat
        return self.throat * max(1 - self.run.gap / self.leg, 1e-3)

    @property
    def full_penetration(self) -> bool:
        return self.preparation is not None and self.preparation.depth is None

    @property
    def description(self) -> str:
        """Such as `fillet, all round` or `single V, sealed`."""
        name = {"v": "V", "u": "U", "j": "J", "flare-v": "flare V", "flare-bevel": "flare bevel"}.get(
            self.type, self.type
        )
        shape = self.preparation
        if shape and not self.type.startswith("flare"):
            name = f"{'double' if shape.double else 'single'} {name}" + (
                "" if shape.root == "open" else f", {shape.root}"
            )
        return name + (", all round" if self.run.closed and not shape else "")

    @property
    def section(self) -> tuple[object, ...]:
        """Equal for welds that one symbol can describe."""
        size = round(self.throat if self.leg is None else self.leg, 1)
        return self.type, size, self.preparation, self.site, self.contour, self.finish, self.run.closed
