"""Putting a new issue into a folder that may hold an earlier one, and losing nothing that is there."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from weldbim.model.jobs import Job
from weldbim.model.revisions import Contents, History, IssuedFile, Revision, Revisions
from weldbim.pipeline.causes import program_digest
from weldbim.pipeline.delivery import NOT_OURS, Delivery
from weldbim.revisions.change_words import describe_change
from weldbim.write.files import digest

LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O would be read as figures
CURRENT = ("sheets", "cutting")  # the folders that hold only what is current
PARTS_PDF = "parts.pdf"


def next_revision(revision: str) -> str:
    """Return the letter after a revision's: A for a first issue, and AA after Z."""
    if not revision or revision[-1] not in LETTERS[:-1]:
        return (next_revision(revision[:-1]) if revision else "") + LETTERS[0]
    return revision[:-1] + LETTERS[LETTERS.index(revision[-1]) + 1]


def is_part_file(name: str, file: IssuedFile) -> bool:
    """Tell whether a file is one that `--parts` writes. A sketch's own cutting outlines have no revisions."""
    return name == PARTS_PDF or (bool(file.revision) and Path(name).parent.name in ("parts", "cutting", "nc"))


def _revisions_of(file: IssuedFile) -> Revisions:
    return file.revisions or (Revision(file.revision, words="Earlier issue"),)


class Issue:
    """One run's drawings, and what becomes of the earlier ones. Nothing on the disk changes until its delivery does.

    A file's name here is its path within the folder, such as `sheets/B1.dxf`.
    """

    def __init__(self, folder: Path, history: History) -> None:
        self.folder = folder
        self.record = dict(history.files)
        self.parts = history.parts
        self.part_files = {name for name, file in history.files.items() if file.digest and is_part_file(name, file)}
        is_of_release = history.issue and not history.documents
        self.delivery = Delivery(folder, history.documents, f"issue_{history.issue}" if is_of_release else "")
        self.files = self.delivery.files  # to be written
        self.hand_edited: list[str] = []  # and not out of date, so left as they are
        self.notices: list[str] = []
        self.earlier = history.files

    def render_revised(
        self, name: str, render: Callable[[Revisions], bytes], contents: Contents, date: str
    ) -> tuple[bytes, Revisions]:
        """Return a sheet and its revisions: those that it has if it comes out the same with them, or else one more.

        A sheet bears the date of its last revision, so a new date alone revises only a sheet that has none.
        """
        earlier = self.earlier.get(name, IssuedFile(""))
        if not earlier.revision:
            revisions: Revisions = (Revision(LETTERS[0], date, "First issue"),)
            return render(revisions), revisions
        revisions = _revisions_of(earlier)
        words = describe_change(earlier.contents, contents) if earlier.digest else "Issued again"
        if earlier.digest and digest(data := render(revisions)) == earlier.digest:
            if revisions[-1].date or not date:
                return data, revisions
            words = "Date added"
        revisions = (*revisions, Revision(next_revision(earlier.revision), date, words))
        return render(revisions), revisions

    def is_unchanged(self, name: str, render: Callable[[Revisions], bytes]) -> bool:
        """Tell whether a file would come out as it was last issued."""
        earlier = self.earlier.get(name)
        return earlier is not None and digest(render(_revisions_of(earlier))) == earlier.digest

    def add(self, name: str, data: bytes, about: IssuedFile | None = None) -> None:
        """Add a drawing. The one that it replaces is superseded if that has a revision or was edited by hand.

        `about` is what the history is to say of it, but for its digest and its letter.
        """
        earlier, about = self.earlier.get(name, IssuedFile("")), about or IssuedFile("")
        new_digest, on_disk = digest(data), self.delivery.found(name)
        revision = about.revisions[-1].letter if about.revisions else ""
        program = program_digest() if revision else ""
        self.record[name] = replace(about, digest=new_digest, revision=revision, program=program)
        if on_disk and on_disk != new_digest:
            if new_digest == earlier.digest:
                self.hand_edited.append(name)
                self.notices.append(f"{name} has been edited by hand. It is not out of date, and is left as it is.")
                return
            if revision or on_disk != earlier.digest:
                self._supersede(name, earlier, on_disk)
        self.files[name] = data

    def withdraw_the_rest(self, job: Job) -> None:
        """Withdraw the earlier drawings that were not added again. A job of some assemblies withdraws only its own."""
        marks = {assembly.mark for assembly in job.before_overrides}
        for name, earlier in self.earlier.items():
            if earlier.digest and self._is_left_over(name) and (not job.partial or earlier.assembly in marks):
                self.withdraw(name)
        self._note_unknown_sheets()

    def withdraw(self, name: str) -> None:
        """Withdraw one earlier file."""
        earlier = self.earlier[name]
        self.record[name] = replace(earlier, digest="")
        if on_disk := self.delivery.found(name):
            self._supersede(name, earlier, on_disk)

    def _is_left_over(self, name: str) -> bool:
        if name in self.part_files:
            return False
        return Path(name).parent.name in CURRENT and name not in self.files and name not in self.hand_edited

    def _note_unknown_sheets(self) -> None:
        current = [name for name, file in self.record.items() if file.digest]
        known = {name.casefold() for name in (*self.delivery.kept, *current)}
        patterns = ("sheets/*.dxf", "parts/*.dxf", "nc/*.nc1") if self.parts else ("sheets/*.dxf",)
        for path in (path for pattern in patterns for path in sorted(self.folder.glob(pattern))):
            if (name := f"{path.parent.name}/{path.name}").casefold() not in known:
                self.notices.append(f"{name} is no part of this issue. Move it, if it is out of date.")

    def _supersede(self, name: str, earlier: IssuedFile, on_disk: str) -> None:
        # A part's drawing and its outline have one name, so each keeps its folder.
        stem = name.removesuffix(Path(name).suffix) if is_part_file(name, earlier) else Path(name).stem
        if not earlier.digest:
            self.notices.append(NOT_OURS.format(name, self.delivery.keep(name, f"{stem}_kept")))
            return
        if earlier.revision:
            stem += f"_rev_{earlier.revision}"
        if on_disk == earlier.digest:
            self.delivery.keep(name, stem)
        else:
            kept = self.delivery.keep(name, f"{stem}_edited")
            self.notices.append(f"{name} was edited by hand and is out of date. It is kept as {kept}.")
