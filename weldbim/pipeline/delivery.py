"""The files that a run puts into a folder or beside it, and what becomes of those that are in their way."""

import contextlib
import itertools
import os
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

from weldbim.errors import InputError
from weldbim.write.files import content_of, digest, digest_of, write_whole
from weldbim.write.journal import Step, commit, unused_name
from weldbim.write.seal import is_sealed

NOT_OURS = "{} was not written by weldbim. It is kept as {}."
EDITED = "{} was edited by hand. It is kept as {}."
MAY_BE_EDITED = "{} is not known to be as weldbim wrote it. It is kept as {}."
FROM_A_RELEASE = "An earlier weldbim kept no record of whether these were edited, so they are kept this once: {}."


class Elsewhere:
    """Files that an option names, outside any output folder. Each is replaced whole."""

    def __init__(self) -> None:
        self.notices: list[str] = []
        self._files: dict[Path, bytes] = {}

    def put(self, path: Path, data: bytes, own: Collection[str] = ()) -> None:
        """Add a file. One that is in its way is kept beside it, unless it is sealed or has one of the `own` digests."""
        old = content_of(path)
        if old and old != data and digest(old) not in own and not is_sealed(old):
            endings = itertools.chain(["_kept"], (f"_kept_{number}" for number in itertools.count(2)))
            places = (path.with_stem(path.stem + ending) for ending in endings)
            kept = next(place for place in places if not os.path.lexists(place) or content_of(place) == old)
            self._files[kept] = old
            self.notices.append(MAY_BE_EDITED.format(path.name, kept.name))
        self._files[path] = data

    @contextlib.contextmanager
    def written(self) -> Iterator[None]:
        """Write the files, and put back the old ones if that or the block within fails."""
        before: dict[Path, bytes] = {}
        try:
            for path, data in self._files.items():
                old = content_of(path)
                write_whole(path, data)
                before[path] = old
            yield
        except BaseException:
            # It stops at the first that fails, so a kept copy goes only once its original is back.
            with contextlib.suppress(InputError, OSError):
                for path, old in reversed(before.items()):
                    if old:
                        write_whole(path, old)
                    else:
                        path.unlink()
            raise


class Delivery:
    """One run's changes to a folder. Nothing on the disk changes until `commit`.

    A file's name here is its path within the folder, such as `sheets/B1.dxf`. `documents` has the digest of each
    document as it was last written. Where a release that kept no digests wrote them, `unrecorded` ends the names that
    they are kept under.
    """

    def __init__(self, folder: Path, documents: Mapping[str, str], unrecorded: str = "") -> None:
        self.folder = folder
        self.documents = dict(documents)
        self.elsewhere = Elsewhere()
        self.files: dict[str, bytes] = {}  # to be written, in this order
        self.kept: dict[str, str] = {}  # the name that each old file is moved to
        self._found: dict[str, str] = {}
        self._kept_names: set[str] = set()
        self._unrecorded = unrecorded
        self._of_release: list[str] = []
        self._notices: list[str] = []

    @property
    def notices(self) -> list[str]:
        """A sentence for each document that is kept."""
        of_release = [FROM_A_RELEASE.format(", ".join(self._of_release))] if self._of_release else []
        return [*of_release, *self._notices, *self.elsewhere.notices]

    def found(self, name: str) -> str:
        """Return the digest that a file had when this run first looked. It is empty if there was none."""
        if name not in self._found:
            self._found[name] = digest_of(self.folder / name)
        return self._found[name]

    def keep(self, name: str, stem: str) -> str:
        """Have a file moved to `superseded/`, and return its name there."""
        self.kept[name] = unused_name(self.folder, stem, Path(name).suffix, self._kept_names)
        self._kept_names.add(self.kept[name].casefold())
        return self.kept[name]

    def put_document(self, name: str, data: bytes) -> None:
        """Add a file that has no revisions, and record its digest."""
        self.make_way(name, data)
        self.files[name], self.documents[name] = data, digest(data)

    def make_way(self, name: str, data: bytes) -> None:
        """Keep the file that a document would replace, unless it is as weldbim wrote it."""
        if name in self.kept or self.found(name) in ("", digest(data), self.documents.get(name)):
            return
        if is_sealed(content_of(self.folder / name)):
            return
        stem = Path(name).stem
        if name in self.documents:
            self._notices.append(EDITED.format(name, self.keep(name, f"{stem}_edited")))
        elif self._unrecorded:
            self._of_release.append(self.keep(name, f"{stem}_{self._unrecorded}"))
        else:
            self._notices.append(NOT_OURS.format(name, self.keep(name, f"{stem}_kept")))

    def name_of(self, path: Path) -> str | None:
        """Return the name of a file within the folder, or None if it lies elsewhere."""
        whole, folder = path.parent.resolve() / path.name, self.folder.resolve()
        return whole.relative_to(folder).as_posix() if whole.is_relative_to(folder) else None

    def commit(self) -> None:
        """Make every change, or none. A file that would get the bytes that it has is not touched."""
        steps = [Step(name=name, was=self.found(name), data=None, keep_as=kept) for name, kept in self.kept.items()]
        steps = [step for step in steps if step.name not in self.files]
        for name, data in self.files.items():
            if self.found(name) != digest(data):
                steps.append(Step(name=name, was=self.found(name), data=data, keep_as=self.kept.get(name, "")))
        commit(self.folder, steps, self.elsewhere.written)
