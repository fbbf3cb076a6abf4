"""The design codes. Each is a plain module with the names in `Code`; adding one takes a line in `CODES`."""

from typing import Protocol

from weldbim.design.codes import is800
from weldbim.design.rules import Metal, Rule, Seat, Stress
from weldbim.model.checks import Check
from weldbim.model.errors import InputError
from weldbim.model.space import Floats


class Code(Protocol):
    @property
    def TITLE(self) -> str: ...
    @property
    def SYMBOLS(self) -> str:
        """The symbol style that goes with the code."""

    @property
    def DEFAULT_GRADE(self) -> str: ...
    @property
    def STOCK_LEGS(self) -> tuple[float, ...]: ...

    def throat(self, leg: float, angle: float) -> float:
        """Of a fillet whose faces meet at this angle."""

    def end_loss(self, leg: float, throat: float) -> float:
        """The length at each free end of a fillet that does not count."""

    def plate_strength(self, metal: Metal) -> float:
        """The design stress in tension that a weld must match to develop a part."""

    def detailing(self, seat: Seat) -> list[Check]: ...

    def strength(self, seat: Seat, stress: Stress) -> list[Rule]: ...

    def base_metal(self, name: str, metal: Metal, direct: Floats, shear: Floats) -> list[Rule]:
        """`direct` and `shear` are the forces for each mm of weld that the part's thickness has to carry."""


CODES: dict[str, Code] = {"is800": is800}


def find_code(key: str) -> Code:
    if key not in CODES:
        raise InputError(f"There is no design code '{key}'. Choose from {', '.join(CODES)}.")
    return CODES[key]
