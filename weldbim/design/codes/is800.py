"""IS 800:2007 section 10.5, limit state design. Sizes and detailing are in `is_detailing`."""

import math

import numpy as np

from weldbim.design.codes import is_detailing
from weldbim.design.codes.interface import (
    BaseMetalForces,
    Metal,
    Stress,
    WeldInJoint,
)
from weldbim.design.codes.is_connections import GAMMA_M0, Is800Connections
from weldbim.design.codes.quantities import MM, MPA
from weldbim.design.codes.terms import (
    Inputs,
    StrengthCheck,
    Term,
    at_most,
    metal_check,
    von_mises,
    weld_check,
)
from weldbim.geometry.vectors import Floats
from weldbim.model.checks import Check
from weldbim.model.force_table import MemberSection, MinimumActions
from weldbim.model.weld_spec import Method, WeldSpec

TITLE = "IS 800:2007"
SYMBOLS = "iso"
FACTORED = True
DEFAULT_GRADE = "E250"
DEFAULT_ELECTRODE = None
INSTANTANEOUS_CENTRE = None
METHODS: dict[Method, str] = {
    "elastic": "Elastic group. Fillet stresses are combined by 10.5.10.1.1, with the waiver of 10.5.10.1.2.",
    "resultant": "Elastic group. The plain vector resultant of the fillet stresses is held to fwd.",
}

GAMMA_MW_SHOP = 1.25  # Table 5
GAMMA_MW_SITE = 1.50  # 10.5.7.2
PINNED = 0.01  # of a member's moment capacity: an end with less is no rigid joint

throat = is_detailing.throat
end_loss = is_detailing.end_loss
partial_throat = is_detailing.partial_throat
cutout_limits = is_detailing.cutout_limits


def clause(number: str) -> str:
    """Return the citation of a clause."""
    return f"{TITLE} {number}"


def gamma_mw(site: bool) -> float:
    """Table 5: return the partial safety factor of a weld."""
    return GAMMA_MW_SITE if site else GAMMA_MW_SHOP


def fillet_strength(fu: MPA, site: bool) -> MPA:
    """10.5.7.1.1: return fwd, the design stress of a fillet."""
    return fu / (math.sqrt(3) * gamma_mw(site))


def long_joint_factor(length: Floats, throat: MM) -> Floats:
    """10.5.7.3: return βlw. Past 450 throats, where a longer weld would come out weaker, only 450 count."""
    throats = np.maximum(length / throat, 150)
    return (1.2 - 0.2 * np.minimum(throats, 450) / 150) * np.minimum(450 / throats, 1)


def least_penetration(double: bool) -> float:
    """Return the share of the thickness that a partial groove has to take in. This code sets none."""
    return 0.0


def plate_strength(metal: Metal) -> MPA:
    """6.2: return the design stress of a plate in tension."""
    return metal.fy / GAMMA_M0


def minimum_actions(greatest: Floats, section: MemberSection) -> Floats:
    """10.7: return the least N, Vy, Vz, Mx, My and Mz at a member's end. Its greatest actions tell what joint it is."""
    properties = np.array([section.area, section.shear_area / math.sqrt(3), section.plastic_modulus])
    capacities = properties * section.fy / GAMMA_M0  # 6.2, 8.4.1 and 8.2.1.2
    axial, shear, moment = greatest[[0, 2, 4]] / np.maximum(capacities, 1e-9)
    least = np.zeros(6)
    if axial > max(shear, moment):  # a tie or a strut
        least[0] = 0.3 * capacities[0]
    if moment > PINNED:  # a rigid joint
        least[4] = 0.5 * capacities[2]
    elif shear > axial:  # a simple beam joint
        least[2] = min(0.15 * capacities[1], 40e3)
    return least


MINIMUM_ACTIONS = MinimumActions("IS 800", "10.7", minimum_actions)


def strength(located: WeldInJoint, stress: Stress) -> list[StrengthCheck]:
    """Check the stresses in a weld."""
    return [_butt(located, stress) if located.weld.preparation else _fillet(located, stress)]


def _fillet(located: WeldInJoint, stress: Stress) -> StrengthCheck:
    """10.5.7.1.1 checks a fillet, and 10.5.7.1.3 a plug. 10.5.10.1.2 waives 10.5.10.1.1 where fa + q is smaller."""
    weld, fa, q = located.weld, np.abs(stress.normal), stress.shear
    beta = 1.0 if weld.filled else long_joint_factor(stress.loading.joint_length, weld.throat)
    inputs: Inputs = {"βlw": beta, "fu": located.fu, "γmw": gamma_mw(weld.site)}
    fwd = Term(beta * fillet_strength(located.fu, weld.site), "{βlw} × {fu} / (√3 × {γmw})", inputs)
    fe = Term(np.minimum(fa + q, np.sqrt(fa**2 + 3 * q**2)), "min({fa} + {q}, √({fa}² + 3 × {q}²))", {"fa": fa, "q": q})
    number, title = ("10.5.7.1.3", "Plug stress") if weld.filled else ("10.5.7.1.1", "Fillet stress")
    return weld_check(clause(number), title, stress.resultant if located.spec.method == "resultant" else fe, fwd)


def _butt(located: WeldInJoint, stress: Stress) -> StrengthCheck:
    """10.5.7.1.2, with 10.5.10.2.2, treats a butt weld as parent metal as thick as the throat."""
    gamma = gamma_mw(located.weld.site)
    capacity = Term(located.fy / gamma, "{fy} / {γmw}", {"fy": located.fy, "γmw": gamma})
    return weld_check(
        clause("10.5.7.1.2"), "Butt weld stress", von_mises(np.abs(stress.normal), stress.shear), capacity
    )


def base_metal(located: WeldInJoint, wall: BaseMetalForces) -> list[StrengthCheck]:
    """6.2 and 8.4.1: check a part beside the weld, combining its stresses by the von Mises rule."""
    capacity = Term(plate_strength(wall.metal), "{fy} / {γm0}", {"fy": wall.metal.fy, "γm0": GAMMA_M0})
    demand = von_mises(wall.plastic, wall.shear, wall.metal.thickness)
    return [metal_check(clause("6.2, 8.4.1"), f"Yield of {wall.name}", demand, capacity)]


def detailing(located: WeldInJoint) -> list[Check]:
    """Check a weld's size and length."""
    if located.weld.filled:
        title = "Plug welds may be barred from carrying load"
        return [at_most(clause("10.5.4.3"), title, Term(1), Term(0), unit="", advisory=True)]
    return is_detailing.detailing(located, clause)


def connections(spec: WeldSpec) -> Is800Connections:
    """Return the rules for the parts of a connection."""
    return Is800Connections()
