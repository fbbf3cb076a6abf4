"""IS 800:2007 section 10.5, limit state design. s is a fillet's leg, tt its throat and t the thinner part."""

import math

import numpy as np

from weldbim.design.rules import Metal, Rule, Seat, Stress, Term, at_least, at_most, fixed, given
from weldbim.model.checks import Check
from weldbim.model.space import Floats

TITLE = "IS 800:2007"
SYMBOLS = "iso"
DEFAULT_GRADE = "E250"
STOCK_LEGS = (3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 25.0)

GAMMA_M0 = 1.10  # Table 5
GAMMA_MW_SHOP = 1.25
GAMMA_MW_SITE = 1.50  # 10.5.7.2
TABLE_21 = ((10, 3.0), (20, 5.0), (32, 6.0), (math.inf, 10.0))  # thicker part up to: least leg
TABLE_22 = ((90, 0.70), (100, 0.65), (106, 0.60), (113, 0.55), (120, 0.50))  # angle up to: K


def clause(number: str) -> str:
    return f"{TITLE} {number}"


def throat(leg: float, angle: float) -> float:
    """10.5.3.2. Past Table 22 the weld is no fillet and fails `detailing`; its true throat is given."""
    return leg * next((k for up_to, k in TABLE_22 if round(angle) <= up_to), math.cos(math.radians(angle / 2)))


def end_loss(leg: float, throat: float) -> float:
    """10.5.4.1."""
    return leg


def least_leg(thinner: float, thicker: float) -> float:
    """10.5.2.3 and Table 21."""
    return max(min(next(leg for up_to, leg in TABLE_21 if round(thicker, 1) <= up_to), thinner), 3.0)


def gamma_mw(site: bool) -> float:
    return GAMMA_MW_SITE if site else GAMMA_MW_SHOP


def fillet_strength(fu: float, site: bool) -> float:
    """10.5.7.1.1: fwd."""
    return fu / (math.sqrt(3) * gamma_mw(site))


def long_joint_factor(length: Floats | float, throat: float) -> Floats:
    """10.5.7.3: βlw. Past 450 throats, where the formula would make a longer weld weaker, only 450 count."""
    throats = np.maximum(np.asarray(length) / throat, 150)
    return (1.2 - 0.2 * np.minimum(throats, 450) / 150) * np.minimum(450 / throats, 1)


def plate_strength(metal: Metal) -> float:
    """6.2."""
    return metal.fy / GAMMA_M0


def strength(seat: Seat, stress: Stress) -> list[Rule]:
    return [_fillet(seat, stress)] if seat.weld.type == "fillet" else [_butt(seat, stress)]


def _fillet(seat: Seat, stress: Stress) -> Rule:
    """10.5.7.1.1 with 10.5.10.1.1, and the waiver of 10.5.10.1.2 where fa + q is the smaller."""
    fa, q = np.abs(stress.normal), stress.shear
    beta = long_joint_factor(stress.joint_length, seat.weld.throat)
    inputs: dict[str, float | Floats] = {"βlw": beta, "fu": seat.fu, "γmw": gamma_mw(seat.weld.site)}
    fwd = Term(beta * fillet_strength(seat.fu, seat.weld.site), "{βlw} × {fu} / (√3 × {γmw})", inputs)
    fe = np.minimum(fa + q, np.sqrt(fa**2 + 3 * q**2))
    demand = Term(fe, "min({fa} + {q}, √({fa}² + 3 × {q}²))", {"fa": fa, "q": q})
    return Rule(clause("10.5.7.1.1"), "Fillet stress", demand, fwd)


def _butt(seat: Seat, stress: Stress) -> Rule:
    """10.5.7.1.2 with 10.5.10.2.2: parent metal as thick as the throat."""
    f, q, gamma = np.abs(stress.normal), stress.shear, gamma_mw(seat.weld.site)
    demand = Term(np.sqrt(f**2 + 3 * q**2), "√({f}² + 3 × {q}²)", {"f": f, "q": q})
    capacity = Term(seat.fy / gamma, "{fy} / {γmw}", {"fy": seat.fy, "γmw": gamma})
    return Rule(clause("10.5.7.1.2"), "Butt weld stress", demand, capacity)


def base_metal(name: str, metal: Metal, direct: Floats, shear: Floats) -> list[Rule]:
    """6.2 and 8.4.1, combined by the von Mises rule."""
    inputs: dict[str, float | Floats] = {"n": direct, "v": shear, "t": metal.thickness}
    demand = Term(np.sqrt(direct**2 + 3 * shear**2) / metal.thickness, "√({n}² + 3 × {v}²) / {t}", inputs)
    capacity = Term(plate_strength(metal), "{fy} / {γm0}", {"fy": metal.fy, "γm0": GAMMA_M0})
    return [Rule(clause("6.2, 8.4.1"), f"Yield of {name}", demand, capacity)]


def detailing(seat: Seat) -> list[Check]:
    weld, line = seat.weld, seat.line
    length, tt, t = given("lw", weld.effective_length), given("tt", weld.throat), line.thinner
    if weld.type != "fillet":
        least = Term(4 * weld.throat, "4 × {tt}", {"tt": weld.throat})
        return [at_least(clause("10.5.4.2"), "Shortest butt weld", length, least, advisory=True)]
    s = given("s", seat.leg)
    least_angle, greatest_angle = (given("angle", round(angle)) for angle in weld.run.angle_range)
    checks = [
        at_least(clause("10.5.2.3, Table 21"), "Minimum size", s, fixed(least_leg(t, line.thicker))),
        at_least(clause("10.5.3.1"), "Least throat", tt, fixed(3), advisory=True),
        at_most(clause("10.5.3.1"), "Usual greatest throat", tt, Term(0.7 * t, "0.7 × {t}", {"t": t}), advisory=True),
        at_most(clause("10.5.3.1"), "Greatest throat", tt, given("t", t)),
        at_least(clause("10.5.3.2, Table 22"), "Sharpest fillet", least_angle, fixed(60), "°"),
        at_most(clause("10.5.3.2, Table 22"), "Widest fillet", greatest_angle, fixed(120), "°"),
    ]
    if all(weld.run.free_ends):
        shortest = Term(4 * seat.leg, "4 × {s}", {"s": seat.leg})
        checks.append(at_least(clause("10.5.4.1"), "Shortest fillet", length, shortest))
    if line.edge is not None and line.rounded:
        toe = Term(0.75 * line.edge, "0.75 × {t}", {"t": line.edge})
        checks.append(at_most(clause("10.5.8.2"), "Maximum size at a rounded toe", s, toe))
    elif line.edge is not None:
        edge = Term(line.edge - 1.5, "{t} - 1.5", {"t": line.edge})
        checks.append(at_most(clause("10.5.8.1"), "Maximum size at an edge", s, edge))
    return checks
