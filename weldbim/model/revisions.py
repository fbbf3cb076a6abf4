"""What an output folder remembers of its earlier issues. It is stored, so fields are only ever added."""

from dataclasses import dataclass, field
from typing import Literal

from weldbim.model.sizing_rules import Basis

Point = tuple[float, float, float]


@dataclass(frozen=True)
class IssuedWeld:
    """A weld as it stood in the last issue."""

    mark: str
    parts: tuple[int, ...]  # indices into its assembly's; none for a bare group
    at: Point  # the middle of its run, in the assembly's axes
    opens: Point  # towards the welder
    words: str  # its type and size; empty where an override removes it


@dataclass(frozen=True)
class IssuedInstance:
    """Where one instance of an assembly stood in the last issue."""

    origin: Point
    axes: tuple[Point, Point, Point]
    ids: tuple[str, ...]


@dataclass(frozen=True)
class IssuedAssembly:
    """One that has left the job keeps only its count, so that no mark is given twice."""

    taken: int  # the highest weld number that it has ever had
    family: str | None = None
    part_marks: tuple[str, ...] = ()
    copies: tuple[IssuedInstance, ...] = ()
    welds: tuple[IssuedWeld, ...] = ()


@dataclass(frozen=True)
class Revision:
    """One row of a sheet's revision table."""

    letter: str
    date: str = ""
    words: str = ""  # what changed


Revisions = tuple[Revision, ...]  # all that a sheet has had, the latest last


@dataclass(frozen=True)
class Contents:
    """A short text for each thing on a sheet, which differs if the thing does."""

    parts: dict[str, str] = field(default_factory=dict)  # by mark
    welds: dict[str, str] = field(default_factory=dict)  # by number
    topics: dict[str, str] = field(default_factory=dict)  # by a name that the revision table prints, such as `quantity`


@dataclass(frozen=True)
class IssuedFile:
    """A file that was issued, and what shows whether it has changed since."""

    digest: str  # SHA-256 of what was written; empty once it is withdrawn
    revision: str = ""
    assembly: str = ""
    revisions: Revisions = ()  # none in a record from before sheets had a revision table
    contents: Contents | None = None
    subject: str = ""  # the sheet or the mark that has this file name for good
    made_from: str = ""  # a digest of what it shows, and of the settings that it is drawn by
    program: str = ""  # a digest of the weldbim that last made it


@dataclass(frozen=True)
class IssuedPart:
    """A part mark that was issued. One that has left the job keeps only its family, so that it is not given again."""

    family: str  # the mark of its pieces before any were told apart
    ids: tuple[str, ...] = ()
    places: tuple[tuple[int, int, int], ...] = ()  # of its pieces' centroids, in whole mm
    sheet: int = 0  # the number of the sheet that it shares with other parts, if it does
    cell: int = 0  # and its place on that sheet


@dataclass(frozen=True)
class Change:
    """One line of an output folder's list of changes."""

    issue: int
    change: Literal["added", "removed", "resized", "revised", "withdrawn"]
    assembly: str
    item: str  # a weld's mark, or a sheet's file
    was: str
    now: str
    cause: str = ""  # of a revision


@dataclass(frozen=True)
class History:
    """What an output folder remembers of its earlier issues."""

    format: Literal[1] = 1
    issue: int = 0  # how many runs have changed something
    assemblies: dict[str, IssuedAssembly] = field(default_factory=dict)
    files: dict[str, IssuedFile] = field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    basis: Basis = "develop"  # of the last issue; a file that names none is from when this was the default
    develop_share: float = 1.0
    parts: dict[str, IssuedPart] = field(default_factory=dict)  # by mark, once the folder has had part files
    documents: dict[str, str] = field(default_factory=dict)  # the SHA-256 of each file that has no revisions
    inputs: tuple[str, ...] = ()  # the names that the last input went by, in lower case
