"""An office's shop rules, and a job's overrides."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from typing import Literal

from weldbim.model.connections import ConnectionKind
from weldbim.model.weld_spec import WeldSpec


@dataclass(frozen=True)
class Override:
    """Which welds it is for, and what it asks of them."""

    label: str  # such as `override 2`
    rule: bool = False
    parts: tuple[str, ...] = ()  # a rule's are the attached part and then its support; an override's are in any order
    assembly: str = ""
    mark: str = ""  # of one weld
    at: tuple[float, float, float] | None = None  # a point of the model on one weld between the parts
    over: float = 0.0  # the attached part's thickness is more than this,
    up_to: float = math.inf  # and no more than this
    action: Literal["add", "remove"] | None = None
    spec: WeldSpec = field(default_factory=WeldSpec)
    site: bool | None = None
    connection: ConnectionKind | None = None
    # The parts that it names only by marks that weldbim gave: by place and id, the ids of those drawn with each
    on_sheets: Mapping[tuple[int, str], frozenset[str]] = field(default_factory=dict, compare=False, repr=False)

    @property
    def only_states_kind(self) -> bool:
        """Whether it leaves the welds to the model, the shop's rules and any other override."""
        return self.connection is not None and not self.action and self.site is None and not self.sets_weld

    @property
    def subject(self) -> str:
        return self.mark or ", ".join(self.parts) or self.assembly

    @property
    def sets_weld(self) -> bool:
        return self.spec != WeldSpec()


def named(pattern: str, *names: str) -> bool:
    """Tell whether any name is the pattern, in any case, or fits its * and ?."""
    pattern = pattern.strip().casefold()
    return any(name and (name.casefold() == pattern or fnmatchcase(name.casefold(), pattern)) for name in names)
