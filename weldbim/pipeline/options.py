"""What a user gave beside the input, and the settings that follow from it."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from weldbim.design.codes import find_code
from weldbim.design.stock import stock_legs
from weldbim.draft.papers import find_paper
from weldbim.draft.styles import find_style
from weldbim.model.errors import InputError
from weldbim.model.settings import Settings
from weldbim.model.steel import Steel, find_electrode, find_grade
from weldbim.model.units import unit_size

FilePath = str | PathLike[str]


@dataclass(frozen=True)
class Options:
    code: str | None = None
    settings: FilePath | None = None
    units: str | None = None
    symbols: str | None = None
    into: FilePath | None = None
    template: FilePath | None = None

    @property
    def unit(self) -> float | None:
        """mm in the input's unit, where the user names it."""
        size = self.units and unit_size(self.units, "length")
        if self.units and not size:
            raise InputError(f"There is no unit '{self.units}'. Give --units as mm, cm, m, in or ft.")
        return size or None

    def read_settings(self) -> Settings:
        """Those of the file, if there is one, under those that were given as options."""
        settings = Settings()
        if self.settings is not None:
            from weldbim.read.settings import read_settings

            settings = read_settings(Path(self.settings))
            try:
                _verify(settings)
            except InputError as error:
                raise InputError(f"{self.settings}: {error}") from None
        settings = replace(
            settings,
            code=self.code or settings.code,
            symbols=self.symbols or settings.symbols,
            template=str(self.template) if self.template else settings.template,
        )
        _verify(settings)
        return settings


def _verify(settings: Settings) -> None:
    find_code(settings.code)
    if not stock_legs(settings):
        raise InputError("Every stock leg is over 'largest_fillet'. Raise it, or add a smaller leg.")
    find_style(settings.symbols or "iso")
    find_paper(settings.sheet or "A3")
    if settings.electrode and not find_electrode(settings.electrode):
        raise InputError(f"The electrode '{settings.electrode}' is not known. Name one such as E70 or E43.")
    default_steel(settings)


def default_steel(settings: Settings) -> Steel:
    name = settings.default_grade or find_code(settings.code).DEFAULT_GRADE
    steel = find_grade(name)
    if steel is None:
        raise InputError(f"The default grade '{name}' is not known. Name one such as E250, S355 or A36.")
    return steel
