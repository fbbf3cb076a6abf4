"""What a symbol says of one side of a joint, in the words and figures of a style."""

import math
from dataclasses import dataclass, replace

from weldbim.counts import counted
from weldbim.draft.symbols.styles import Style
from weldbim.model.joint_lines import Cutout
from weldbim.model.preparations import Preparation
from weldbim.model.welds import Contour, Weld
from weldbim.units import INCH, POUND, feet_and_inches, figure, inch_fraction

GRAVITY = 9.80665  # m/s²
AT_THE_END = 10.0  # mm: a run that starts nearer than this to the end of its joint needs no figure to place it
HALF_GOES_UP = 1e-3  # mm added to a length, so that a half rounds up whichever side of it the arithmetic fell
TENTH_SLACK = 0.05  # tenths of a mm: a size that is over a tenth by less is rounding error, and is not rounded up
WHOLE_SLACK = 0.01  # mm: the same for a leg that is rounded up to a whole mm
SAME_DEPTH = 0.1  # mm: a groove's depth that is this near its throat would be the same figure, and is left out


@dataclass(frozen=True)
class SymbolSide:
    """The glyph and the figures on one side of a symbol's reference line."""

    glyph: str
    size: str = ""  # left of the glyph
    length: str = ""  # right of it
    inside: str = ""  # a root gap, or a plug's depth
    beyond: str = ""  # a groove angle, or a count
    contour: Contour | None = None
    finish: str = ""
    gap: str = ""  # right of the length; between staggered runs, ISO puts a Z before it
    staggered: bool = False
    fillet_over: str = ""  # the size of a fillet that is stacked on a groove


@dataclass(frozen=True)
class Notation:
    """The way that a job's sizes are written: in a symbol style, and in mm or inches."""

    style: Style
    inches: bool = False

    @property
    def length_unit(self) -> str:
        """The name of the unit that dimensions are in."""
        return "feet and inches" if self.inches else "mm"

    @property
    def mass_unit(self) -> str:
        """The symbol of the unit that masses are in."""
        return "lb" if self.inches else "kg"

    @property
    def size_step(self) -> float:
        """The mm that sizes are rounded to."""
        return INCH / 16 if self.inches else 0.1

    @property
    def size_note(self) -> str:
        """The sentence that tells a welder what a symbol's size measures."""
        if self.style.notation == "iso":
            return "z is a fillet's leg and a its throat; s is a groove's throat."
        return "A fillet's size is its leg."

    def mass(self, kilograms: float) -> str:
        """Write a mass in `mass_unit`."""
        return f"{kilograms * (GRAVITY / POUND if self.inches else 1):.1f}"

    def length(self, value: float) -> str:
        """Write a length as a dimension gives it."""
        value += HALF_GOES_UP
        return feet_and_inches(value) if self.inches else figure(value, 0)

    def size(self, value: float, up: bool = False) -> str:
        """Write a size as a symbol gives it. Pass `up` for a weld's size, which is never rounded down."""
        if self.inches:
            return inch_fraction(value, up)
        return figure(math.ceil(10 * value - TENTH_SLACK) / 10 if up else value)

    def weld_size(self, weld: Weld) -> str:
        """Write the size that goes left of a weld's glyph. A groove with full penetration has none."""
        if weld.leg is not None:
            return self._fillet_size(weld, weld.leg)
        if weld.run.cutout:
            return self._plug_size(weld.run.cutout)
        return self._groove_size(weld)

    def sides(self, weld: Weld, count: int = 1, pitch: float | None = None) -> tuple[SymbolSide, SymbolSide | None]:
        """Return what goes on the weld's own side of a symbol, and what a groove puts on the far side.

        `count` and `pitch` are those of a row of plugs or slots.
        """
        glyph = "fillet" if weld.leg else weld.type
        side = SymbolSide(glyph, self.weld_size(weld), contour=weld.contour, finish=weld.finish)
        if weld.filled:
            return self._with_plug_figures(side, weld, count, pitch), None
        side = self._with_lengths(side, weld)
        if weld.preparation is None:
            return side, None
        return self._groove_sides(side, weld.preparation, weld.fillet_over)

    def remarks(self, weld: Weld) -> list[str]:
        """Return the rows for a symbol's tail that say what the style has no sign for."""
        remarks = []
        if weld.tail:
            remarks.append(weld.tail)
        if weld.run.trim:
            remarks.append("END CUT SQUARE")
        if weld.fills_corner(weld.run.skew):
            remarks.append("NO BEVEL")
        if weld.end_return and any(weld.run.free_ends):
            remarks.append(f"RETURN ENDS {self.size(weld.end_return)}")
        layout = weld.intermittent_layout
        if layout and weld.run.closed:
            remarks.append("SPACED ALL ROUND")
        elif layout and layout.start > AT_THE_END:
            remarks.append(f"{counted(layout.count, 'RUN', 'RUNS')}, {self._weld_length(layout.start)} FROM THE END")
        if weld.penetration and self.style.notation != "iso":
            remarks.append(f"ROOT PEN. {figure(weld.penetration / (INCH if self.inches else 1), 2)}")
        return remarks

    def _weld_length(self, value: float) -> str:
        """Write a length along a weld, which is in whole mm, or in inches with no feet."""
        return inch_fraction(value) if self.inches else figure(value, 0)

    def _fillet_size(self, weld: Weld, leg: float) -> str:
        """Write a fillet's size. Only ISO can give a throat; the other styles give a leg that is large enough."""
        if self.style.notation != "iso":
            if weld.by_throat and not self.inches:
                leg = math.ceil(leg - WHOLE_SLACK)
            return self.size(leg, up=True)
        if weld.penetration:
            return f"s{self.size(weld.throat)}z{self.size(leg, up=True)}"
        if weld.by_throat:
            return f"a{self.size(weld.throat, up=True)}"
        return f"z{self.size(leg, up=True)}"

    def _plug_size(self, cutout: Cutout) -> str:
        """Write a plug's diameter or a slot's width."""
        for_plug, for_slot = ("Ø", "") if self.style.notation == "aws" else ("d", "c")
        return (for_plug if cutout.round else for_slot) + self.size(cutout.width)

    def _groove_size(self, weld: Weld) -> str:
        """Write the throat of each groove of a weld with partial penetration, and its depth where the style has it."""
        preparation = weld.preparation
        if preparation is None or preparation.depth is None:
            return ""
        grooves = 2 if preparation.double else 1
        throat = self.size(weld.throat / grooves, up=True)
        if self.style.notation == "aws":
            depth = preparation.radius if weld.type.startswith("flare") else preparation.depth
            return f"{self.size(depth)}({throat})"
        if self.style.notation != "iso":
            return throat
        if abs(preparation.depth * grooves - weld.throat) > SAME_DEPTH:
            return f"h{self.size(preparation.depth)}s{throat}"
        return f"s{throat}"

    def _groove_sides(
        self, side: SymbolSide, preparation: Preparation, fillet_over: float
    ) -> tuple[SymbolSide, SymbolSide | None]:
        """Add a groove's figures to its side, and return that with the far side. The root gap is written once."""
        side = replace(side, beyond=f"{figure(preparation.angle)}°" if preparation.angle else "")
        if fillet_over:
            letter = "z" if self.style.notation == "iso" else ""
            side = replace(side, fillet_over=letter + self.size(fillet_over, up=True))
        near = replace(side, inside=self.size(preparation.gap) if preparation.gap else "")
        if preparation.double:
            return near, side
        if preparation.root == "open":
            return near, None
        return near, SymbolSide(preparation.root)

    def _with_lengths(self, side: SymbolSide, weld: Weld) -> SymbolSide:
        """Add the length of a weld that is not continuous. ISO and IS 813 give the gap between runs; AWS the pitch."""
        layout = weld.intermittent_layout
        if layout is None:
            return replace(side, length=self._weld_length(weld.run.length)) if weld.run.partial else side
        length, gap = self._weld_length(layout.length), f"({self._weld_length(layout.gap)})"
        if self.style.notation == "aws":
            pitch = self._weld_length(layout.pitch)
            return replace(side, length=f"{length}-{pitch}", beyond=f"({layout.count})", staggered=layout.staggered)
        if self.style.notation == "iso":
            return replace(side, length=f"{layout.count}×{length}", gap=gap, staggered=layout.staggered)
        if layout.start > AT_THE_END:
            length = f"({self._weld_length(layout.start)}) {length}"
        return replace(side, length=length, gap=gap)

    def _with_plug_figures(self, side: SymbolSide, weld: Weld, count: int, pitch: float | None) -> SymbolSide:
        """Add the depth of filling, a slot's length, and the number and spacing of a row of plugs or slots."""
        cutout = weld.run.cutout
        assert cutout is not None
        side = replace(side, inside=self.size(weld.throat) if weld.part_filled else "")
        length = "" if cutout.round else self._weld_length(cutout.length)
        if self.style.notation == "aws":
            figures = filter(None, (length, self._weld_length(pitch) if pitch else ""))
            return replace(side, length="-".join(figures), beyond=f"({count})" if count > 1 else "")
        figures = filter(None, (str(count) if count > 1 else "", length))
        between = f"({self._weld_length(pitch - (0 if cutout.round else cutout.length))})" if pitch else ""
        return replace(side, length="×".join(figures), gap=between)
