"""The options that a user gives beside the input, and the settings that follow from them.

Each option is declared once, as a field of one of the groups here. A function takes the groups that its arguments
inherit, and its command takes the flags of those names in `weldbim.cli.flags`.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields, replace
from os import PathLike
from pathlib import Path

from weldbim.design.codes import CODES, find_code
from weldbim.design.sizing.stock import stock_legs
from weldbim.draft.paper.sizes import find_paper
from weldbim.draft.symbols.styles import find_style
from weldbim.errors import InputError
from weldbim.model.force_table import ForceTable
from weldbim.model.settings import Settings
from weldbim.model.steel import Steel, find_electrode, find_grade
from weldbim.units import unit_size

FilePath = str | PathLike[str]
SETTINGS_FILE = "weldbim.toml"


@dataclass(frozen=True, kw_only=True)
class ReadingOptions:
    """The options that say how any input is read."""

    settings: FilePath | None = None
    units: str | None = None


@dataclass(frozen=True, kw_only=True)
class DesignOptions:
    """The options that say what the welds are designed to."""

    code: str | None = None
    loads: FilePath | None = None
    members: FilePath | None = None
    minimum_actions: bool = False
    cases: Sequence[str] = ()

    def __post_init__(self) -> None:
        """Keep the cases as a tuple of names, however they are given, so that options can be hashed."""
        names = [self.cases] if isinstance(self.cases, str) else self.cases or ()
        object.__setattr__(self, "cases", tuple(map(str, names)))


@dataclass(frozen=True, kw_only=True)
class SheetOptions:
    """The options that say how the sheets are drawn."""

    symbols: str | None = None
    template: FilePath | None = None
    parts: bool = False


@dataclass(frozen=True, kw_only=True)
class OneInputOptions:
    """The options that have a meaning for one input, and not for a batch."""

    assemblies: Sequence[str] = ()
    ifc_out: FilePath | None = None
    members_out: FilePath | None = None
    obj_out: FilePath | None = None


@dataclass(frozen=True, kw_only=True)
class DrawingSetOptions:
    """The options for adding one input's sheets to a drawing set."""

    into: FilePath | None = None


@dataclass(frozen=True, kw_only=True)
class FolderOptions:
    """The options that say what may be done to an output folder."""

    replace_job: bool = False


@dataclass(frozen=True, kw_only=True)
class Options(FolderOptions, DrawingSetOptions, SheetOptions, OneInputOptions, ReadingOptions, DesignOptions):
    """Every option of one job."""

    @staticmethod
    def among(arguments: object) -> "Options":
        """Return the options in the groups that some arguments have, with the rest at their defaults."""
        groups = [group for group in Options.__bases__ if isinstance(arguments, group)]
        return Options(**{field.name: getattr(arguments, field.name) for group in groups for field in fields(group)})

    def paths(self) -> dict[str, Path]:
        """Return each file that an option names, by the option's name."""
        names = [field.name for field in fields(self) if field.type == FilePath | None]
        return {name: Path(getattr(self, name)) for name in names if getattr(self, name)}

    def input_files(self) -> dict[str, Path]:
        """Return the files that the options name and that are read, by the option's name."""
        return {name: path for name, path in self.paths().items() if name not in ("ifc_out", "members_out", "obj_out")}

    @property
    def unit(self) -> float | None:
        """The size in mm of the input's unit, where the user names it."""
        return _unit_in_mm(self.units)

    def verify(self) -> None:
        """Refuse what is wrong for any input."""
        find_code(self.code or "is800")
        find_style(self.symbols or "iso")
        _unit_in_mm(self.units)
        if self.settings is not None:
            self.read_settings(Path())

    def settings_file(self, source: Path) -> Path | None:
        """Return the settings file that is named, or else a weldbim.toml beside the input or in the current folder."""
        if self.settings is not None:
            return Path(self.settings)
        return next((path for path in (source.parent / SETTINGS_FILE, Path(SETTINGS_FILE)) if path.is_file()), None)

    def read_settings(self, source: Path) -> Settings:
        """Return the settings of the file, if there is one. An option outranks the same key there."""
        settings = Settings()
        if path := self.settings_file(source):
            from weldbim.read.settings import read_settings

            settings = read_settings(path)
            if self.settings is None:
                settings = replace(settings, notices=(f"The settings are those of {path}.", *settings.notices))
            try:
                _verify_settings(settings)
            except InputError as error:
                raise InputError(f"{path}: {error}") from None
        settings = replace(
            settings,
            code=self.code or settings.code,
            symbols=self.symbols or settings.symbols,
            template=str(self.template) if self.template else settings.template,
            minimum_actions=self.minimum_actions or settings.minimum_actions,
            cases=tuple(self.cases) or settings.cases,
        )
        _verify_settings(settings)
        if settings.minimum_actions and not find_code(settings.code).MINIMUM_ACTIONS:
            raise InputError(_no_minimum_actions())
        return settings

    def read_forces(self, settings: Settings, marks: Collection[str] = ()) -> ForceTable | None:
        """Return the force table with its member map, or None if no table is named.

        The model's `marks` tell the code page of a table that is not in Unicode.
        """
        if self.loads is None:
            if self.members is not None:
                raise InputError(f"{self.members}: a member map goes with a force table. Give --loads too.")
            return None
        from weldbim.read.forces import CaseChoice, read_forces

        factored = find_code(settings.code).FACTORED
        choice = CaseChoice(names=settings.cases, combinations=settings.combinations, factored=factored)
        members = None if self.members is None else Path(self.members)
        return read_forces(Path(self.loads), members, choice=choice, marks=marks)


def _unit_in_mm(name: str | None) -> float | None:
    size = unit_size(name, "length") if name else None
    if name and not size:
        raise InputError(f"There is no unit '{name}'. Give --units as mm, cm, m, in or ft.")
    return size


def _verify_settings(settings: Settings) -> None:
    find_code(settings.code)
    if not stock_legs(settings):
        raise InputError("Every stock leg is over 'largest_fillet'. Raise it, or add a smaller leg.")
    find_style(settings.symbols or "iso")
    find_paper(settings.sheet or "A3")
    if settings.electrode and not find_electrode(settings.electrode):
        raise InputError(f"The electrode '{settings.electrode}' is not known. Name one such as E70 or E43.")
    default_steel(settings)


def default_steel(settings: Settings) -> Steel:
    """Return the steel of the parts whose grade is not known."""
    name = settings.default_grade or find_code(settings.code).DEFAULT_GRADE
    steel = find_grade(name)
    if steel is None:
        raise InputError(f"The default grade '{name}' is not known. Name one such as E250, S355 or A36.")
    return steel


def _no_minimum_actions() -> str:
    key, rule = next((key, code.MINIMUM_ACTIONS) for key, code in CODES.items() if code.MINIMUM_ACTIONS)
    return f"The minimum design actions are those of {rule.standard}. Turn them off, or use --code {key}."
