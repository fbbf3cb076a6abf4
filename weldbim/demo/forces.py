"""The factored forces at the ends of the demo's members, in kN and m.

The frames have pinned feet. Every frame is given the forces of the middle one, which carries a whole bay of roof.
"""

from dataclasses import dataclass
from math import cos, sin, tan

from weldbim.demo import portal, walls

HEADINGS = "part,end,case,N [kN],Vz [kN],My [kNm]"
SPAN, HEIGHT, BAY = portal.SPAN / 1000, portal.EAVES / 1000, walls.BAY / 1000
STIFFNESS_RATIO = 11_770 / 23_130  # the second moments of area of the IPE330 rafter and the IPE400 column, in cm⁴
PURLIN_PITCH, PURLIN_HEIGHT = 2.3, 0.1
BRACKET_LOAD, BRACKET_REACH = 8.0, 0.45
EAVES_BEAM_SHEAR = 6.0  # from its own weight, the gutter and the top of the wall


@dataclass(frozen=True)
class Case:
    """A combination of factored loads."""

    name: str
    roof: float  # kN/m² on plan, downwards
    gable: float  # kN of wind that reaches the eaves of each side wall


CASES = (Case("Gravity", roof=2.0, gable=0), Case("Wind N", roof=-0.8, gable=20), Case("Wind S", roof=-0.8, gable=-20))


def forces_csv() -> bytes:
    """Return the table of member end forces."""
    lines = [
        ",".join([part, end, case.name, *(f"{round(force, 1) + 0:g}" for force in forces)])
        for case in CASES
        for (part, end), forces in _end_forces(case).items()
    ]
    return "\n".join([HEADINGS, *lines, ""]).encode()


def _end_forces(case: Case) -> dict[tuple[str, str], tuple[float, float, float]]:
    """Return the axial force, the shear and the moment, by a part's mark and its end."""
    load = case.roof * BAY
    rise = SPAN / 2 * tan(portal.PITCH)
    reaction, eaves_moment = load * SPAN / 2, _eaves_moment(load, rise)
    thrust = eaves_moment / HEIGHT
    apex_moment = load * SPAN**2 / 8 - thrust * (HEIGHT + rise)
    along, up = cos(portal.PITCH), sin(portal.PITCH)
    on_cleat = load * PURLIN_PITCH
    return {
        ("c1", "start"): (-reaction, thrust, 0),
        ("r1", "start"): (-thrust * along - reaction * up, reaction * along - thrust * up, -eaves_moment),
        ("r1", "end"): (-thrust * along, -thrust * up, apex_moment),
        ("p7", ""): (-on_cleat * along, on_cleat * up, on_cleat * up * PURLIN_HEIGHT),
        ("b1", ""): (-case.gable, EAVES_BEAM_SHEAR, 0),
        ("v1", ""): (case.gable / 2 / walls.RISE[1], 0, 0),  # two braces in each wall share the wind
        ("t1", "start"): (0, BRACKET_LOAD, BRACKET_LOAD * BRACKET_REACH),
        ("t1", "end"): (0, BRACKET_LOAD, 0),
    }


def _eaves_moment(load: float, rise: float) -> float:
    """Return the moment at the eaves of a pinned portal under an even load, by Kleinlogel's formula."""
    k = STIFFNESS_RATIO * HEIGHT / (SPAN / 2 / cos(portal.PITCH))
    m = 1 + rise / HEIGHT
    return load * SPAN**2 * (3 + 5 * m) / (16 * (2 * (k + 1) + m + m * (1 + 2 * m)))
