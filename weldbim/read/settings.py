"""The settings file."""

import datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from weldbim.model.settings import Settings
from weldbim.read.quantities import Length, Size, Word
from weldbim.read.toml import Table, read_toml, validated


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


class _SettingsFile(Table):
    """A key that is left out keeps the default of `Settings`."""

    code: str | None = None
    units: Literal["metric", "us"] | None = None
    symbols: str | None = None
    default_grade: str | None = None
    gap_tolerance: Annotated[Length, Field(ge=0, le=10)] | None = None
    basis: Literal["develop", "minimum"] | None = None
    develop_share: Annotated[float, Field(gt=0, le=1)] | None = None
    stock_legs: Annotated[tuple[Size, ...], Field(min_length=1)] | None = None
    end_returns: bool | None = None
    electrode: str | None = None
    largest_fillet: Annotated[Size, Field(ge=3)] | None = None
    sheet: str | None = None
    template: str | None = None
    title_fields: dict[TitleField, str] | None = None
    company: str | None = None
    project: str | None = None
    drawn_by: str | None = None
    date: Annotated[str | None, BeforeValidator(_date_as_text)] = None


def read_settings(path: Path) -> Settings:
    tables, notices = read_toml(path)
    stated = validated(_SettingsFile, tables, str(path)).model_dump(exclude_unset=True)
    if stated.get("template"):
        stated["template"] = str(path.parent / stated["template"])
    return Settings(**stated, notices=tuple(f"{path.name}: {notice}" for notice in notices))
