"""The sizes and detailing rules that IS 800 and IS 816 share, under IS 800's clause numbers.

s is a fillet's leg, tt its throat and t the thinner part.
"""

import math
from collections.abc import Callable

from weldbim.design.codes.interface import (
    CutoutLimits,
    WeldInJoint,
)
from weldbim.design.codes.quantities import DEGREES, MM
from weldbim.design.codes.shared_limits import angle_limits, matching_filler, shortest_weld
from weldbim.design.codes.terms import (
    Term,
    at_least,
    at_most,
    greater,
    lesser,
    symbol,
    times,
)
from weldbim.model.checks import Check
from weldbim.model.preparations import Preparation
from weldbim.model.welds import WeldType

TABLE_21 = ((10, 3.0), (20, 5.0), (32, 6.0), (math.inf, 10.0))  # thicker part up to: least leg
TABLE_22 = ((90, 0.70), (100, 0.65), (106, 0.60), (113, 0.55), (120, 0.50))  # angle up to: K
DEEP = 2.4  # mm, 10.5.2.1
UNSEALED = 5 / 8  # of the thickness: the throat of a butt weld that does not go right through

Cite = Callable[[str], str]


def throat(leg: MM, angle: DEGREES, penetration: MM = 0.0) -> MM:
    """10.5.3.2 and 10.5.2.1: return a fillet's throat. Past Table 22 it is no fillet, and fails `detailing`."""
    k = next((k for up_to, k in TABLE_22 if round(angle) <= up_to), math.cos(math.radians(angle / 2)))
    return k * (leg + (DEEP if penetration >= DEEP else 0))


def end_loss(leg: MM, throat: MM) -> MM:
    """10.5.4.1: return the length at each free end of a fillet that does not count."""
    return leg


def partial_throat(kind: WeldType, shape: Preparation, thickness: MM) -> MM:
    """10.5.3.3: return the weld metal common to both parts, but no more than IS 816 allows an unsealed weld."""
    return min((shape.depth or 0) * (1 + shape.double), UNSEALED * thickness)


def least_leg(thinner: MM, thicker: MM) -> MM:
    """10.5.2.3 and Table 21: return the minimum size of a fillet."""
    return max(min(next(leg for up_to, leg in TABLE_21 if round(thicker, 1) <= up_to), thinner), 3.0)


def cutout_limits(thickness: MM, width: MM, length: MM, *, filled: bool, inches: bool) -> CutoutLimits:
    """Return IS 816's limits on a hole or slot, to which IS 800 10.5.1 refers."""
    clear = greater(3, "t", thickness, 25)
    return CutoutLimits(
        clause="IS 816:1969",
        width=clear,
        radius=greater(1.5, "t", thickness, 12),
        to_edge=clear,
        to_next_across=clear,
        to_next_along=clear,
        fill=thickness,
    )


def detailing(located: WeldInJoint, cite: Cite) -> list[Check]:
    """Check a weld's size and length, and its lap. `cite` words the clause for the code in use."""
    if located.weld.filled:
        return []
    if located.weld.leg is None:
        length, least = symbol("lw", located.weld.effective_length), times(4, "tt", located.weld.throat)
        named = [matching_filler(cite("10.5.7.1.2"), located, located.electrode_fu)] if located.spec.electrode else []
        return [at_least(cite("10.5.4.2"), "Shortest butt weld", length, least, advisory=True), *named]
    return [*_size(located, cite), *_length(located, cite), *_lap(located, cite)]


def _size(located: WeldInJoint, cite: Cite) -> list[Check]:
    line, t = located.line, located.line.thinner
    s, tt = symbol("s", located.leg), symbol("tt", located.weld.throat)
    checks = [
        at_least(cite("10.5.2.3, Table 21"), "Minimum size", s, Term(least_leg(t, line.thicker))),
        at_least(cite("10.5.3.1"), "Least throat", tt, Term(3), advisory=True),
        at_most(cite("10.5.3.1"), "Usual greatest throat", tt, times(0.7, "t", t), advisory=True),
        at_most(cite("10.5.3.1"), "Greatest throat", tt, symbol("t", t)),
        *angle_limits(cite("10.5.3.2, Table 22"), located.weld, 60, 120),
    ]
    if line.edge is not None and line.rounded:
        checks.append(at_most(cite("10.5.8.2"), "Maximum size at a rounded toe", s, times(0.75, "t", line.edge)))
    elif line.edge is not None:
        edge = Term(line.edge - 1.5, "{t} - {c}", {"t": line.edge, "c": 1.5})
        checks.append(at_most(cite("10.5.8.1"), "Maximum size at an edge", s, edge, advisory=line.assumed))
    return checks


def _length(located: WeldInJoint, cite: Cite) -> list[Check]:
    weld = located.weld
    length = symbol("lw", weld.effective_length)
    if weld.intermittent_layout:
        in_tension = located.spec.intermittent is not None and located.spec.intermittent.in_tension
        between = symbol("gap", weld.intermittent_layout.pitch - weld.effective_length)
        widest = lesser(16 if in_tension else 12, "t", located.line.thinner, 200)
        return [
            at_least(cite("10.5.5.1"), "Shortest intermittent run", length, greater(4, "s", located.leg, 40)),
            at_most(cite("10.5.5.2"), "Gap between runs", symbol("gap", weld.intermittent_layout.gap), widest),
            at_most(cite("10.5.5.2"), "Gap between effective lengths", between, widest, advisory=True),
        ]
    return shortest_weld(cite("10.5.4.1"), "Shortest fillet", located, times(4, "s", located.leg), name="lw")


def _lap(located: WeldInJoint, cite: Cite) -> list[Check]:
    lap, assumed = located.joint.lap, located.line.assumed
    if lap is None:
        return []
    shortest = greater(4, "t", located.line.thinner, 40)
    checks = [at_least(cite("10.5.1.2"), "Shortest lap", symbol("lap", lap.length), shortest, advisory=assumed)]
    if lap.side_spacing is not None:
        length, apart = symbol("lw", located.weld.effective_length), symbol("b", lap.side_spacing)
        checks.append(at_least(cite("10.5.1.2"), "Length of side fillets alone", length, apart, advisory=assumed))
    return checks
