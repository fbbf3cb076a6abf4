"""IS 816:1969, working stress design: loads are service loads. Sizes and detailing are in `indian`."""

import numpy as np

from weldbim.design.codes import indian
from weldbim.design.rules import (
    Inputs,
    Metal,
    Rule,
    Seat,
    Stress,
    Term,
    Wall,
    at_least,
    at_most,
    given,
    resultant,
    times,
    von_mises,
)
from weldbim.model.checks import Check
from weldbim.model.request import Method
from weldbim.model.space import Floats
from weldbim.model.welds import Preparation, WeldType

TITLE = "IS 816:1969"
SYMBOLS = "is813"
DEFAULT_GRADE = "E250"
_RESULTANT = "Elastic group. The vector resultant of the fillet stresses is held to the permissible stress."
METHODS: dict[Method, str] = {"elastic": _RESULTANT, "resultant": _RESULTANT}

FILLET = 108.0  # MPa, 7.1.2: 1100 kgf/cm²
SITE = 0.8
WIND = 1.25
# Shares of fy that the parent metal, and so a butt weld, is allowed.
TENSION, BENDING, COMBINED = 0.6, 0.66, 0.9
SHEAR = 108 / 250

throat = indian.throat
end_loss = indian.end_loss
cutout_limits = indian.cutout_limits


def partial_throat(kind: WeldType, shape: Preparation, thickness: float) -> float:
    """A weld that does not go right through is calculated at 5/8 of the thickness at most."""
    return min((shape.depth or 0) * (1 + shape.double), indian.UNSEALED * thickness)


def least_penetration(double: bool) -> float:
    """A shallower weld carries no load."""
    return 3 / 4 if double else 7 / 8


def plate_strength(metal: Metal) -> float:
    return TENSION * metal.fy


def _allowed(seat: Seat, stress: float, text: str, inputs: Inputs, weld: bool = True) -> Term:
    """A permissible stress, less a fifth for a site weld and plus a quarter with wind or earthquake."""
    factor = (SITE if seat.weld.site and weld else 1) * (WIND if seat.request.wind else 1)
    return Term(factor * stress, f"{{k}} × {text}", {"k": factor, **inputs})


def _as_bending(axial: Floats, bending: Floats) -> Term:
    return Term(axial * BENDING / TENSION + bending, "{σa} × 0.66 / 0.6 + {σb}", {"σa": axial, "σb": bending})


def strength(seat: Seat, stress: Stress) -> list[Rule]:
    if seat.weld.preparation is None:
        permissible = seat.request.permissible or FILLET
        title = "Plug stress" if seat.weld.filled else "Fillet stress"
        return [
            Rule(
                "weld",
                f"{TITLE} 7.1.2",
                title,
                resultant(stress),
                _allowed(seat, permissible, "{p}", {"p": permissible}),
            )
        ]
    fy, normal = seat.fy, np.abs(stress.normal)
    direct = _as_bending(np.abs(stress.axial), np.abs(stress.normal - stress.axial))
    shear = min(SHEAR * fy, FILLET)
    return [
        Rule(
            "weld",
            TITLE,
            "Butt weld in tension and bending",
            direct,
            _allowed(seat, BENDING * fy, "0.66 × {fy}", {"fy": fy}),
        ),
        Rule("weld", TITLE, "Butt weld in shear", given("τ", stress.shear), _allowed(seat, shear, "{p}", {"p": shear})),
        Rule(
            "weld",
            TITLE,
            "Butt weld, combined",
            von_mises(normal, stress.shear),
            _allowed(seat, COMBINED * fy, "0.9 × {fy}", {"fy": fy}),
        ),
    ]


def base_metal(seat: Seat, wall: Wall) -> list[Rule]:
    """The parent metal's permissible stresses."""
    fy, t = wall.metal.fy, wall.metal.thickness
    axial = wall.direct * wall.axial_share
    checks = (
        ("Direct stress", _as_bending(axial / t, (wall.elastic - axial) / t), BENDING),
        ("Shear", Term(wall.shear / t, "{v} / {t}", {"v": wall.shear, "t": t}), SHEAR),
        ("Combined stress", von_mises(wall.elastic, wall.shear, t), COMBINED),
    )
    # Beside a weld that goes right through, the weld's check is the wall's, but for a couple across it.
    return [
        Rule(
            "base metal",
            TITLE,
            f"{title} in {wall.name}",
            demand,
            _allowed(seat, share * fy, f"{share:g} × {{fy}}", {"fy": fy}, weld=False),
        )
        for title, demand, share in checks
        if np.any(wall.moment) or not (wall.stands and seat.weld.full_penetration)
    ]


def detailing(seat: Seat) -> list[Check]:
    checks = indian.detailing(seat, lambda number: f"{TITLE} (as IS 800 {number})")
    t, shape, lap = seat.line.thinner, seat.weld.preparation, seat.joint.lap
    if shape and shape.depth is not None and not seat.weld.type.startswith("flare"):
        welded = given("depth", shape.depth * (1 + shape.double))
        checks.append(at_least(TITLE, "Least penetration", welded, times(least_penetration(shape.double), "t", t)))
    if lap and lap.side_spacing is not None:
        apart = given("b", lap.side_spacing)
        checks.append(
            at_most(TITLE, "Spacing of side fillets alone", apart, times(16, "t", t), advisory=seat.line.assumed)
        )
    return checks
