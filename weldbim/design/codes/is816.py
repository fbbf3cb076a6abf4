"""IS 816:1969, working stress design: loads are service loads. Sizes and detailing are in `is_detailing`."""

import numpy as np

from weldbim.design.codes import is_detailing
from weldbim.design.codes.interface import (
    BaseMetalForces,
    Metal,
    Stress,
    WeldInJoint,
)
from weldbim.design.codes.is_connections import BENDING, SHEAR, TENSION, Is816Connections
from weldbim.design.codes.quantities import MPA
from weldbim.design.codes.terms import (
    Inputs,
    StrengthCheck,
    Term,
    at_least,
    at_most,
    metal_check,
    symbol,
    times,
    von_mises,
    weld_check,
)
from weldbim.geometry.vectors import Floats
from weldbim.model.checks import Check
from weldbim.model.weld_spec import Method, WeldSpec

TITLE = "IS 816:1969"
SYMBOLS = "is813"
FACTORED = False
DEFAULT_GRADE = "E250"
DEFAULT_ELECTRODE = None
INSTANTANEOUS_CENTRE = None
MINIMUM_ACTIONS = None
_RESULTANT = "Elastic group. The vector resultant of the fillet stresses is held to the permissible stress."
METHODS: dict[Method, str] = {"elastic": _RESULTANT, "resultant": _RESULTANT}

FILLET = 108.0  # MPa, 7.1.2: 1100 kgf/cm²
SITE = 0.8  # of a weld's permissible stress, where it is laid on site
WIND = 1.25  # of any permissible stress, with wind or earthquake
COMBINED = 0.9  # of fy: the limit on direct stress and shear together

throat = is_detailing.throat
end_loss = is_detailing.end_loss
partial_throat = is_detailing.partial_throat
cutout_limits = is_detailing.cutout_limits


def least_penetration(double: bool) -> float:
    """Return the share of the thickness that a partial groove has to take in. A shallower weld carries no load."""
    return 3 / 4 if double else 7 / 8


def plate_strength(metal: Metal) -> MPA:
    """Return the permissible stress of a plate in tension."""
    return TENSION * metal.fy


def _allowed(located: WeldInJoint, stress: MPA, text: str, inputs: Inputs, *, weld: bool = True) -> Term:
    """Return a permissible stress, less a fifth for a site weld and plus a quarter with wind or earthquake."""
    factor = (SITE if located.weld.site and weld else 1) * (WIND if located.spec.wind else 1)
    return Term(factor * stress, f"{{k}} × {text}", {"k": factor, **inputs})


def _as_bending(axial: Floats, bending: Floats) -> Term:
    return Term(axial * BENDING / TENSION + bending, "{σa} × 0.66 / 0.6 + {σb}", {"σa": axial, "σb": bending})


def strength(located: WeldInJoint, stress: Stress) -> list[StrengthCheck]:
    """Check the stresses in a weld."""
    if located.weld.preparation is None:
        permissible = located.spec.permissible or FILLET
        title = "Plug stress" if located.weld.filled else "Fillet stress"
        return [
            weld_check(
                f"{TITLE} 7.1.2",
                title,
                stress.resultant,
                _allowed(located, permissible, "{p}", {"p": permissible}),
            )
        ]
    fy, normal = located.fy, np.abs(stress.normal)
    direct = _as_bending(np.abs(stress.axial), np.abs(stress.normal - stress.axial))
    shear = min(SHEAR * fy, FILLET)
    return [
        weld_check(
            TITLE,
            "Butt weld in tension and bending",
            direct,
            _allowed(located, BENDING * fy, "0.66 × {fy}", {"fy": fy}),
        ),
        weld_check(
            TITLE,
            "Butt weld in shear",
            symbol("τ", stress.shear),
            _allowed(located, shear, "{p}", {"p": shear}),
        ),
        weld_check(
            TITLE,
            "Butt weld, combined",
            von_mises(normal, stress.shear),
            _allowed(located, COMBINED * fy, "0.9 × {fy}", {"fy": fy}),
        ),
    ]


def base_metal(located: WeldInJoint, wall: BaseMetalForces) -> list[StrengthCheck]:
    """Check a part beside the weld against the parent metal's permissible stresses."""
    fy, t = wall.metal.fy, wall.metal.thickness
    axial = wall.direct * wall.axial_share
    checks = (
        ("Direct stress", _as_bending(axial / t, (wall.elastic - axial) / t), BENDING),
        ("Shear", Term(wall.shear / t, "{v} / {t}", {"v": wall.shear, "t": t}), SHEAR),
        ("Combined stress", von_mises(wall.elastic, wall.shear, t), COMBINED),
    )
    # Beside a weld that goes right through, the weld's check is the wall's, but for a couple across it.
    return [
        metal_check(
            TITLE,
            f"{title} in {wall.name}",
            demand,
            _allowed(located, share * fy, f"{share:g} × {{fy}}", {"fy": fy}, weld=False),
        )
        for title, demand, share in checks
        if np.any(wall.moment) or not (wall.stands and located.weld.full_penetration)
    ]


def detailing(located: WeldInJoint) -> list[Check]:
    """Check a weld's size, length and penetration."""
    checks = is_detailing.detailing(located, lambda number: f"{TITLE} (as IS 800 {number})")
    t, shape, lap = located.line.thinner, located.weld.preparation, located.joint.lap
    if shape and shape.depth is not None and not located.weld.type.startswith("flare"):
        welded = symbol("depth", shape.depth * (1 + shape.double))
        checks.append(at_least(TITLE, "Least penetration", welded, times(least_penetration(shape.double), "t", t)))
    if lap and lap.side_spacing is not None:
        apart = symbol("b", lap.side_spacing)
        checks.append(
            at_most(TITLE, "Spacing of side fillets alone", apart, times(16, "t", t), advisory=located.line.assumed)
        )
    return checks


def connections(spec: WeldSpec) -> Is816Connections:
    """Return the rules for the parts of a connection."""
    return Is816Connections(WIND if spec.wind else 1.0)
