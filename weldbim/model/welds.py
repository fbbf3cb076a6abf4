"""The one record of a weld, from which its symbol, schedule row and calculation are all made."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from weldbim.geometry.vectors import Span
from weldbim.model.joint_lines import Run
from weldbim.model.preparations import Preparation, corner_angle, filled_corner, is_too_sharp_to_bevel

WeldType = Literal["fillet", "square", "v", "bevel", "u", "j", "flare-v", "flare-bevel", "plug", "slot"]
Contour = Literal["flat", "convex", "concave"]

HARMLESS_GAP = 1.6  # mm: shop practice adds any wider root gap to a fillet's leg
FEWEST_OF_MANY = 3  # passes in a fillet too large for one: a root run, and one against each face
PASS_SLACK = 0.01  # of a pass: a weld that is over by less, as 8 mm is over 5/16 in, takes no further pass
BEVELLED = ("v", "bevel", "u", "j")
_NAMES = {"v": "V", "u": "U", "j": "J", "flare-v": "flare V", "flare-bevel": "flare bevel"}


def prepared_faces(kind: str) -> int:
    """Return how many of a groove's two faces are shaped."""
    return 2 if kind in ("v", "u", "flare-v") else 1


@dataclass(frozen=True)
class IntermittentLayout:
    """An intermittent weld. `length` is that of each run as laid, and `pitch` is from centre to centre."""

    count: int
    length: float
    pitch: float
    start: float  # from the beginning of the joint line to that of the first run
    staggered: bool = False

    @property
    def gap(self) -> float:
        return self.pitch - self.length

    @property
    def extent(self) -> float:
        return (self.count - 1) * self.pitch + self.length


@dataclass(frozen=True, eq=False)
class Weld:
    """A double fillet is two welds. A groove is one, whether cut from one side or both.

    A weld in a cutout is a fillet round its rim if it has a leg; otherwise it fills the cutout as deep as its throat.
    """

    type: WeldType
    run: Run
    line: int  # which of the joint's lines it lies on
    side: int  # and on which side of that line
    throat: float
    leg: float | None = None
    preparation: Preparation | None = None
    intermittent_layout: IntermittentLayout | None = None
    site: bool = False
    end_loss: float = 0.0  # at each free end, while a fillet builds up to its size
    end_return: float = 0.0  # at each free end, round the corner; it carries no load
    penetration: float = 0.0  # of a deep fillet, past its root
    by_throat: bool = False  # the throat was specified, so that is what the symbol gives
    governed_by: str = ""
    specified: bool = False  # its size is the user's or the model's, and was not chosen
    as_modelled: bool = False  # another program put it in the model
    nearest_allowed: bool = False  # no size meets every rule, and this one breaks them least
    developed: float | None = None  # the share of the thinner part, where the rules allow less than was asked
    contour: Contour | None = None
    finish: str = ""
    fillet_over: float = 0.0  # the leg of a fillet that is laid over a groove; it is not counted
    part_filled: bool = False  # a plug that does not fill its hole to the top
    tail: str = ""  # a process or a procedure
    mark: str = ""

    @property
    def number(self) -> int:
        """Within its assembly: 7 for B3-W7."""
        return int(self.mark.rpartition("W")[2])

    @property
    def filled(self) -> bool:
        return self.run.cutout is not None and self.leg is None

    @property
    def spans(self) -> list[Span]:
        """Where the weld is laid, as distances along its run."""
        if (intermittent_layout := self.intermittent_layout) is None:
            return [(0.0, self.run.length)]
        starts = (
            intermittent_layout.start + index * intermittent_layout.pitch for index in range(intermittent_layout.count)
        )
        return [(start, start + intermittent_layout.length) for start in starts]

    @cached_property
    def length(self) -> float:
        """The length laid."""
        return sum(high - low for low, high in self.spans) + sum(self.run.free_ends) * self.end_return

    @property
    def _losses(self) -> tuple[float, float]:
        first, last = (True, True) if self.intermittent_layout else self.run.free_ends
        return first * self.end_loss, last * self.end_loss

    @cached_property
    def effective_length(self) -> float:
        """The length at full size; of each run, if the weld is intermittent."""
        return (self.intermittent_layout.length if self.intermittent_layout else self.run.length) - sum(self._losses)

    @cached_property
    def counted_length(self) -> float:
        """All that carries load. A fillet in a slot counts along the two long sides."""
        cutout = self.run.cutout
        return (
            2 * cutout.length if cutout and self.leg and not cutout.round else self.effective_length * len(self.spans)
        )

    @property
    def effective_spans(self) -> list[Span]:
        """Where the weld is at full size. One too short to get there is left a speck, and so fails any load."""
        start, end = self._losses
        if self.effective_length <= 0:
            return [((low + high) / 2, (low + high) / 2 + 0.01) for low, high in self.spans]
        return [(low + start, high - end) for low, high in self.spans]

    @cached_property
    def effective_throat(self) -> float:
        """The area for each mm of run: less any share of a fillet's leg that a wide root gap takes."""
        if self.run.cutout and self.filled:
            return self.run.cutout.area / self.run.length
        if (
            hole := self.run.cutout
        ) and self.leg:  # the throat's own line round a hole, and no more than the hole's area
            inside = self.throat * max(1 - self.leg / 2 / hole.width, 0.01) if hole.round else self.throat
            return min(inside, hole.area / self.counted_length)
        if self.leg is None or self.run.gap <= HARMLESS_GAP:
            return self.throat
        return self.throat * max(1 - self.run.gap / self.leg, 1e-3)

    @property
    def full_penetration(self) -> bool:
        return self.preparation is not None and self.preparation.depth is None

    @property
    def volume(self) -> float:
        """Of weld metal, with a flat face and no allowance for reinforcement or loss."""
        if self.leg is not None:
            return self.length * self.leg**2 * math.sin(math.radians(self.run.angle)) / 2
        if (shape := self.preparation) is None:
            return self.length * self.effective_throat * self.throat
        if self.type.startswith("flare"):
            return self.length * prepared_faces(self.type) * (1 - math.pi / 4) * shape.radius**2
        if not self.run.skew_varies:
            return self.length * self._groove_area(self.run.skew)
        areas = [self._groove_area(skew) for skew in self.run.skews.tolist()]
        return self.length * float(self.run.steps @ areas / self.run.steps.sum())

    def fills_corner(self, skew: float) -> bool:
        """Tell whether a groove weld lies in an uncut corner where its wall has this skew."""
        return self.type in BEVELLED and is_too_sharp_to_bevel(skew, prepared_faces(self.type))

    def preparation_at(self, skew: float) -> Preparation:
        """Return a groove's preparation where its wall has this skew. Round a saddle, it changes from toe to heel."""
        assert self.preparation is not None
        faces = prepared_faces(self.type)
        if not self.run.skew_varies:
            return self.preparation
        if self.fills_corner(skew):
            return filled_corner(corner_angle(skew, faces), self.throat)
        return self.preparation.at_skew(skew, faces)

    def _groove_area(self, skew: float) -> float:
        shape = self.preparation_at(skew)
        if self.fills_corner(skew):
            return (shape.depth or 0) ** 2 * math.tan(math.radians(shape.angle / 2))
        fillets = (2 if shape.double else 1) * self.fillet_over**2 * math.cos(math.radians(skew)) / 2
        return shape.area(self.throat, skew, prepared_faces(self.type)) + fillets

    def passes(self, largest_pass: float) -> int:
        """Return how many passes lay the weld, if none has more metal than a square fillet with this leg."""
        if self.filled:
            return 1  # a plug is filled in one spiral
        if self.leg is not None:
            if self.leg <= largest_pass * (1 + PASS_SLACK):
                return 1
            return max(_passes_to_fill(self.volume / self.length, largest_pass), FEWEST_OF_MANY)
        assert self.preparation is not None
        grooves = 2 if self.preparation.double else 1
        filling = grooves * _passes_to_fill(self.volume / self.length / grooves, largest_pass)
        return filling + 1 if self.preparation.root == "sealed" else filling

    @property
    def description(self) -> str:
        """Such as `fillet, all round` or `single V, sealed`."""
        name, shape = _NAMES.get(self.type, self.type), self.preparation
        if self.run.cutout:
            return name if self.filled else "fillet in slot"
        if shape and not self.type.startswith("flare"):
            root = "" if shape.root == "open" else f", {shape.root}"
            return f"{'double' if shape.double else 'single'} {name}{root}{', fillet over' * bool(self.fillet_over)}"
        if self.intermittent_layout:
            return f"{name}, {'staggered' if self.intermittent_layout.staggered else 'intermittent'}"
        return name + (", all round" if self.run.closed and not shape else "")

    @property
    def section(self) -> tuple[object, ...]:
        """Equal for welds that one symbol can describe."""
        size = round(self.throat if self.leg is None else self.leg, 1)
        intermittent_layout, cutout = self.intermittent_layout, self.run.cutout
        runs = intermittent_layout and (
            intermittent_layout.count,
            round(intermittent_layout.length),
            round(intermittent_layout.pitch),
            intermittent_layout.staggered,
        )
        hole = cutout and (round(cutout.width), round(cutout.length))
        stated = round(self.run.length) if self.run.partial else 0
        finish = (
            self.site,
            self.contour,
            self.finish,
            round(self.end_return),
            self.penetration,
            self.fillet_over,
            self.tail,
            round(self.run.trim),
        )
        return self.type, size, self.preparation, runs, hole, stated, finish, self.run.closed


def _passes_to_fill(area: float, largest_pass: float) -> int:
    return max(math.ceil(area / (largest_pass**2 / 2) - PASS_SLACK), 1)
