"""The overrides and shop rules of a settings file."""

import math
import re
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from weldbim.model.connections import ConnectionKind
from weldbim.model.overrides import Override
from weldbim.model.weld_spec import Groove, Intermittent, WeldSpec
from weldbim.read.quantities import Clearance, Length, Name, Size, Word
from weldbim.read.toml import Table
from weldbim.read.weld_options import GrooveTable, IntermittentValue


def as_list(value: Any) -> Any:
    """Put a value that stands alone into a list."""
    return value if isinstance(value, list) else [value]


def _as_kind(value: Any) -> Any:
    """Take `End_Plate` and `built up` for the kinds that they spell."""
    if not isinstance(value, str):
        return value
    words = " ".join(re.split(r"[\s_-]+", value.strip().casefold()))
    return "built-up" if words == "built up" else words


class _WeldTable(Table):
    """The keys that describe a weld, in an override or a rule."""

    weld: Annotated[Literal["fillet", "butt", "square", "v", "bevel", "u", "j"], Word] | None = None
    leg: Size | None = None
    throat: Size | None = None
    groove: GrooveTable | None = None
    intermittent: IntermittentValue | None = None
    site: bool | None = None

    @model_validator(mode="after")
    def _check_one_type(self) -> Self:
        grooved = self.weld not in (None, "fillet") or self.groove is not None
        if self.leg and self.throat:
            raise ValueError("it has both 'leg' and 'throat'. Keep one")
        if grooved and (self.leg or self.intermittent or self.weld == "fillet"):
            raise ValueError("it asks for both a groove and a fillet. Keep one")
        return self

    def _implied_type(self) -> Literal["butt", "fillet"] | None:
        if self.groove:
            return "butt"
        return "fillet" if self.leg or self.throat or self.intermittent else None

    @property
    def spec(self) -> WeldSpec:
        """The weld that the keys describe."""
        return WeldSpec(
            type=self.weld or self._implied_type(),
            leg=self.leg,
            throat=self.throat,
            groove=Groove(**self.groove.model_dump()) if self.groove else Groove(),
            intermittent=Intermittent(**self.intermittent.model_dump()) if self.intermittent else None,
        )

    @property
    def describes_weld(self) -> bool:
        """True if any of the keys is given."""
        return self.site is not None or self.spec != WeldSpec()


class OverrideTable(_WeldTable):
    """An `[[override]]`, which adds, removes or changes the welds that it names."""

    mark: Name = ""
    parts: Annotated[tuple[Name, ...], BeforeValidator(as_list), Field(max_length=2)] = ()
    assembly: Name = ""
    at: Annotated[tuple[Length, ...], Field(min_length=3, max_length=3)] | None = None
    action: Annotated[Literal["add", "remove"], Word] | None = None
    connection: Annotated[ConnectionKind, BeforeValidator(_as_kind)] | None = None

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        if bool(self.mark) == bool(self.parts or self.assembly):
            raise ValueError("name either one weld by its 'mark', or joints by their 'parts' and 'assembly'")
        if self.action == "add" and len(self.parts) < 2:
            raise ValueError("a weld that is added needs two 'parts'. Give their marks or GlobalIds")
        if self.action == "remove" and self.describes_weld:
            raise ValueError("it removes a weld and also describes one. Keep one or the other")
        if self.connection and self.mark:
            raise ValueError("a 'connection' is that of a whole joint. Name the joint by its 'parts'")
        if not self.action and not self.describes_weld and not self.connection:
            raise ValueError(
                "it changes nothing. Add 'action', 'connection', 'leg', 'throat', 'weld', 'intermittent' or 'site'"
            )
        return self

    @model_validator(mode="after")
    def _check_point(self) -> Self:
        if self.at and len(self.parts) < 2:
            raise ValueError("'at' picks one of the welds between two 'parts'. Give their marks or GlobalIds")
        if self.at and (self.action == "add" or self.connection):
            raise ValueError("'at' picks a weld that is there. Add a joint, or state its kind, in another override")
        return self

    def override(self, number: int) -> Override:
        """Return the table as an override. `number` is its place among the file's overrides, from 1."""
        return Override(
            f"override {number}",
            parts=self.parts,
            assembly=self.assembly,
            mark=self.mark.strip(),
            at=(self.at[0], self.at[1], self.at[2]) if self.at else None,
            action=self.action,
            connection=self.connection,
            spec=self.spec,
            site=self.site,
        )


class RuleTable(_WeldTable):
    """A `[[rule]]`: the shop's usual weld between parts of some names and thicknesses."""

    part: Name = "*"
    support: Name = "*"
    assembly: Name = ""
    over: Clearance = 0
    up_to: Size | None = None

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        if not self.describes_weld:
            raise ValueError("it changes nothing. Add 'leg', 'throat', 'weld', 'intermittent' or 'site'")
        if self.up_to is not None and self.up_to <= self.over:
            raise ValueError("no thickness is both 'over' and 'up_to' these. Swap them")
        return self

    def override(self, number: int) -> Override:
        """Return the rule as an override. `number` is its place among the file's rules, from 1."""
        return Override(
            f"rule {number}",
            rule=True,
            parts=(self.part, self.support),
            assembly=self.assembly,
            over=round(self.over, 1),
            up_to=round(self.up_to, 1) if self.up_to else math.inf,
            spec=self.spec,
            site=self.site,
        )
