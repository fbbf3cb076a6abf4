"""AISC 360-22 section J2, LRFD and ASD: strength. Sizes and detailing are in `aisc360_limits`."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from weldbim.design.codes import aisc360_limits
from weldbim.design.codes.aisc360_limits import clause, electrode_strength
from weldbim.design.rules import Inputs, Loading, Metal, Rule, Seat, Stress, Term, Wall, given, resultant
from weldbim.model.checks import Limit
from weldbim.model.request import Method
from weldbim.model.space import Floats
from weldbim.model.units import INCH, KSI
from weldbim.model.welds import Preparation, WeldType

SAME_ANGLE = 0.5  # degrees
BEVEL_LOSS = INCH / 8  # Table J2.1, for the processes and positions that lose most

# (φ, Ω): Table J2.5 and J4.
WELD_SHEAR = RUPTURE = (0.75, 2.00)
PJP_NORMAL = (0.80, 1.88)
YIELD = (0.90, 1.67)
SHEAR_YIELD = (1.00, 1.50)


def directional_factor(angle: Floats) -> Floats:
    """J2-5: kds, for degrees between the force and the weld's axis."""
    return 1 + 0.5 * np.abs(np.sin(np.radians(angle))) ** 1.5


def group_factor(loading: Loading, rectangular_tube: bool) -> Floats:
    """J2.4: kds for concentric parallel lines; for lines along and across the force, the better of the sum and J2-6."""
    angles, shares = loading.angles, loading.areas / loading.areas.sum()
    along, across = angles < SAME_ANGLE, angles > 90 - SAME_ANGLE
    mixed = np.maximum(0.85 * (along @ shares) + 1.5 * (across @ shares), 1)
    factor = np.where((along | across).all(axis=1), mixed, 1)
    factor = np.where(np.ptp(angles, axis=1) < SAME_ANGLE, directional_factor(angles.min(axis=1)), factor)
    return np.where(loading.concentric & ~(rectangular_tube & across.all(axis=1)), factor, 1)[:, None]


def long_joint_factor(length: Floats, leg: float) -> Floats:
    """J2-1: β. Past 300 legs, 180 count."""
    legs = np.maximum(length / leg, 100)
    return np.where(legs > 300, 180 / legs, 1.2 - 0.002 * legs)


def table_strength(fexx: float) -> float:
    """FEXX as the Manual's tables take it: their C1 holds a further 0.90 for E80 and E90, and 0.85 above."""
    return fexx * (1.0 if fexx < 75 * KSI else 0.9 if fexx < 95 * KSI else 0.85)


@dataclass(frozen=True)
class Aisc360:
    asd: bool

    SYMBOLS: ClassVar[str] = "aws"
    DEFAULT_GRADE: ClassVar[str] = "A36"
    METHODS: ClassVar[dict[Method, str]] = {
        "elastic": "Elastic group. The directional increase of J2.4 is taken only for a force through the centroid.",
        "resultant": "Elastic group, with no directional increase.",
        "icr": "Instantaneous centre of rotation, by Part 8 of the Manual.",
    }

    detailing = staticmethod(aisc360_limits.detailing)
    cutout_limits = staticmethod(aisc360_limits.cutout_limits)

    @property
    def TITLE(self) -> str:
        return f"AISC 360-22 {'ASD' if self.asd else 'LRFD'}"

    def throat(self, leg: float, angle: float, penetration: float = 0.0) -> float:
        """J2.2a: from root to face, and any penetration that tests have shown."""
        return leg * math.cos(math.radians(angle / 2)) + penetration

    def end_loss(self, leg: float, throat: float) -> float:
        return 0.0

    def partial_throat(self, kind: WeldType, shape: Preparation, thickness: float) -> float:
        """Table J2.1."""
        loss = BEVEL_LOSS if kind in ("v", "bevel") and shape.angle < 60 else 0
        return ((shape.depth or 0) - loss) * (1 + shape.double)

    def least_penetration(self, double: bool) -> float:
        return 0.0

    def plate_strength(self, metal: Metal) -> float:
        return float(self.available(YIELD, metal.fy, "", {}).value)

    def available(self, factors: tuple[float, float], nominal: float | Floats, text: str, inputs: Inputs) -> Term:
        phi, omega = factors
        if self.asd:
            return Term(nominal / omega, f"{text} / {{Ω}}", {**inputs, "Ω": omega})
        return Term(phi * nominal, f"{{φ}} × {text}", {"φ": phi, **inputs})

    def strength(self, seat: Seat, stress: Stress) -> list[Rule]:
        weld, fexx = seat.weld, electrode_strength(seat)
        if weld.full_penetration:
            weaker = min(seat.metals, key=lambda metal: metal.fy)
            direct, shear = given("σ", np.abs(stress.normal)), given("τ", stress.shear)
            return self._metal(
                "weld", clause("Table J2.5"), "the groove weld", weaker.fy, seat.fu, direct, shear, gross=True
            )
        if weld.preparation:
            return self._partial(seat, stress)
        if weld.filled:
            capacity = self.available(WELD_SHEAR, 0.6 * fexx, "0.60 × {FEXX}", {"FEXX": fexx})
            return [Rule("weld", clause("Table J2.5"), "Plug stress", resultant(stress), capacity)]
        tube = seat.line.form == "tee" and stress.loading.box
        kds = group_factor(stress.loading, tube) if seat.request.method == "elastic" else 1.0
        beta = long_joint_factor(stress.loading.joint_length, seat.leg)
        inputs: Inputs = {"FEXX": fexx, "kds": kds, "β": beta}
        capacity = self.available(WELD_SHEAR, 0.6 * fexx * kds * beta, "0.60 × {FEXX} × {kds} × {β}", inputs)
        return [Rule("weld", clause("J2.4"), "Fillet stress", resultant(stress), capacity)]

    def _partial(self, seat: Seat, stress: Stress) -> list[Rule]:
        """Table J2.5. No joint is taken as finished to bear, and the weld's two ratios are added as vectors."""
        fexx, table = electrode_strength(seat), clause("Table J2.5")
        in_shear = self.available(WELD_SHEAR, 0.6 * fexx, "", {}).value
        in_line = self.available(PJP_NORMAL, np.where(stress.normal < 0, 0.9, 0.6) * fexx, "", {}).value
        inputs: Inputs = {"σ": np.abs(stress.normal), "Fn": in_line, "τ": stress.shear, "Fv": in_shear}
        ratio = Term(
            np.hypot(stress.normal / in_line, stress.shear / in_shear), "√(({σ} / {Fn})² + ({τ} / {Fv})²)", inputs
        )
        fu = min(metal.fu for metal in seat.metals)
        pulled, pushed = given("σ", np.maximum(stress.normal, 0)), given("σ", np.maximum(-stress.normal, 0))
        crushing = self.available(YIELD, seat.fy, "{Fy}", {"Fy": seat.fy})
        return [
            Rule("weld", table, "Partial penetration weld", ratio, Term(1.0), ""),
            Rule("base metal", table, "Compression of the fusion face", pushed, crushing),
            *self._metal(
                "base metal", table, "the fusion face", seat.fy, fu, pulled, given("τ", stress.shear), gross=False
            ),
        ]

    def base_metal(self, seat: Seat, wall: Wall) -> list[Rule]:
        metal, t, n = wall.metal, wall.metal.thickness, wall.plastic
        direct = Term(n / t, "{n} / {t}", {"n": n, "t": t})
        shear = Term(wall.shear / t, "{v} / {t}", {"v": wall.shear, "t": t})
        return self._metal(
            "base metal", clause("J4.1, J4.2"), wall.name, metal.fy, metal.fu, direct, shear, wall.stands
        )

    def _metal(
        self, limit: Limit, cited: str, name: str, fy: float, fu: float, direct: Term, shear: Term, gross: bool
    ) -> list[Rule]:
        """Rupture; yield too, if it is a gross section; and the two stresses together by the Manual's Equation 9-1."""
        pulls = [self.available(RUPTURE, fu, "{Fu}", {"Fu": fu})]
        shears = [self.available(RUPTURE, 0.6 * fu, "0.60 × {Fu}", {"Fu": fu})]
        if gross:
            pulls.append(self.available(YIELD, fy, "{Fy}", {"Fy": fy}))
            shears.append(self.available(SHEAR_YIELD, 0.6 * fy, "0.60 × {Fy}", {"Fy": fy}))
        fn, fv = (min(terms, key=lambda term: float(term.value)) for terms in (pulls, shears))
        inputs: Inputs = {"σ": direct.value, "Fn": fn.value, "τ": shear.value, "Fv": fv.value}
        both = Term(
            (direct.value / fn.value) ** 2 + (shear.value / fv.value) ** 4, "({σ} / {Fn})² + ({τ} / {Fv})⁴", inputs
        )
        return [
            Rule(limit, cited, f"Direct stress in {name}", direct, fn),
            Rule(limit, cited, f"Shear in {name}", shear, fv),
            Rule(limit, "AISC Manual Eq. 9-1", f"Combined stress in {name}", both, Term(1.0), ""),
        ]
