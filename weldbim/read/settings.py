"""The settings file."""

import datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from weldbim.model.settings import Settings
from weldbim.model.sizing_rules import Basis
from weldbim.read.overrides import OverrideTable, RuleTable, as_list
from weldbim.read.quantities import Length, Name, Size, Word
from weldbim.read.toml import Table, read_toml, validated
from weldbim.read.weld_options import SteelValue


def _date_as_text(value: object) -> object:
    return value.isoformat() if isinstance(value, datetime.date) else value


TitleField = Annotated[
    Literal[
        "drawing",
        "title",
        "scale",
        "sheet",
        "quantity",
        "revision",
        "date",
        "drawn",
        "approved",
        "status",
        "company",
        "project",
        "paper",
    ],
    Word,
]


Places = Annotated[tuple[str, ...], BeforeValidator(as_list)]
Factor = Annotated[float, Field(ge=-100, le=100)]


class _SettingsFile(Table):
    """The keys of a settings file. One that is left out keeps the default of `Settings`."""

    code: Annotated[str, Word] | None = None
    units: Annotated[Literal["metric", "us"], Word] | None = None
    symbols: Annotated[str, Word] | None = None
    default_grade: str | None = None
    gap_tolerance: Annotated[Length, Field(ge=0, le=10)] | None = None
    assembly_tolerance: Annotated[Length, Field(ge=0.1, le=5)] | None = None
    basis: Annotated[Basis, Word] | None = None
    develop_share: Annotated[float, Field(gt=0, le=1)] | None = None
    stock_legs: Annotated[tuple[Size, ...], Field(min_length=1)] | None = None
    end_returns: bool | None = None
    electrode: str | None = None
    largest_fillet: Annotated[Size, Field(ge=3)] | None = None
    largest_pass: Annotated[Size, Field(ge=3)] | None = None
    deposition_rate: Annotated[float, Field(ge=0.1, le=100)] | None = None
    sheet: str | None = None
    template: str | None = None
    title_fields: dict[TitleField, str] | None = None
    company: Name | None = None
    project: Name | None = None
    drawn_by: str | None = None
    date: Annotated[str | None, BeforeValidator(_date_as_text)] = None
    bearing: bool | None = None
    minimum_actions: bool | None = None
    cases: Annotated[tuple[Name, ...], BeforeValidator(as_list)] | None = None
    combinations: dict[str, Annotated[dict[str, Factor], Field(min_length=1)]] | None = None
    modelled_welds: bool | None = None
    grades: dict[str, SteelValue] | None = None
    lookup: dict[Annotated[Literal["part_mark", "assembly_mark", "profile", "grade"], Word], Places] | None = None
    override: Annotated[tuple[OverrideTable, ...], BeforeValidator(as_list)] = ()
    rule: Annotated[tuple[RuleTable, ...], BeforeValidator(as_list)] = ()


def read_settings(path: Path) -> Settings:
    """Read a settings file. An empty one means the defaults. A template's path starts at the file's folder."""
    tables, notices = read_toml(path, may_be_empty=True)
    file = validated(_SettingsFile, tables, str(path))
    stated = {key: getattr(file, key) for key in file.model_fields_set - {"override", "rule"}}
    stated["overrides"] = (
        *(table.override(number) for number, table in enumerate(file.override, 1)),
        *(table.override(number) for number, table in enumerate(file.rule, 1)),
    )
    if file.develop_share is not None:
        stated.setdefault("basis", "develop")
    if file.develop_share is not None and file.basis == "connection":
        notices = (*notices, "'develop_share' is not used, since the basis is 'connection'.")
    stated["basis_stated"] = "basis" in stated
    if stated.get("template"):
        stated["template"] = str(path.parent / stated["template"])
    return Settings(**stated, notices=tuple(f"{path.name}: {notice}" for notice in notices))
