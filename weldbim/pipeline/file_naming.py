"""The file name of each sheet and part file. One that was issued keeps its name, and no other is ever given that."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath

from weldbim.model.revisions import IssuedFile
from weldbim.pipeline.revisions import Issue
from weldbim.write.files import file_names


def name_files(issue: Issue, pattern: str, wanted: Sequence[IssuedFile], *, revised: bool = True) -> list[str]:
    """Return the name for each file's `subject`, by a pattern such as `sheets/{}.dxf`.

    A sketch's outlines are not `revised`, which tells them from the parts' outlines in the same folder.
    """
    folder = PurePosixPath(pattern).parent
    taken = {name: file for name, file in issue.record.items() if PurePosixPath(name).parent == folder}
    by_subject, by_stem = defaultdict(list), defaultdict(list)
    for name, file in taken.items():
        if bool(file.revision) != revised:
            continue
        if file.subject:
            by_subject[file.subject, file.assembly].append(name)
        else:  # the record is from before subjects were stored
            by_stem[re.sub(r"~\d+$", "", PurePosixPath(name).stem), file.assembly].append(name)
    kept = []
    for file in wanted:
        own = by_subject[file.subject, file.assembly] or by_stem[file_names([file.subject])[0], file.assembly]
        kept.append(own.pop(0) if own else "")
    new = [file.subject for file, name in zip(wanted, kept, strict=True) if not name]
    stems = iter(file_names(new, (PurePosixPath(name).stem for name in taken)))
    return [name or pattern.format(next(stems)) for name in kept]
