"""Adding to a drawing that is someone else's, and replacing what was added to it before."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf.document import Drawing
from ezdxf.lldxf.tagwriter import TagWriter

from weldbim.draft.labels import relocated
from weldbim.draft.shapes import Block, Shape, Sheet, all_moved, scaled
from weldbim.model.frames import OfficeFrame
from weldbim.model.space import Floats
from weldbim.read.dxf.opening import OURS, is_ours, undated
from weldbim.write.dxf import Pen, sort_classes
from weldbim.write.office import fill_title

UPGRADED = "{} is in the R12 format, which has no layouts or hatches: the copy is written as R2010."
MOVED = 1e-3  # mm of paper


class Host:
    """Each entity that is added carries the job and the sheet that it is for, and a symbol where it was put."""

    def __init__(self, document: Drawing, path: Path, job: str) -> None:
        self.document, self.job = document, job[:200]
        self.notices = [UPGRADED.format(path.name)] if document.dxfversion <= "AC1009" else []
        if self.notices:
            document.dxfversion = "AC1024"
        self.visited = OURS in document.appids  # it is a copy that weldbim wrote
        if not self.visited:
            document.appids.add(OURS)

    def annotate(self, shapes: Sequence[Shape], size: float) -> None:
        """In model space. `size` is how many drawing units make a mm of paper."""
        space = self.document.modelspace()
        self._draw(space, shapes, "", size, self._clear(space))

    def add_sheets(self, sheets: Sequence[Sheet], office: OfficeFrame | None, tags: Mapping[str, str]) -> None:
        layouts = self.document.layouts
        earlier: dict[str, Any] = {}
        moved: dict[str, Floats] = {}
        for layout in [layout for layout in layouts if layout.is_any_paperspace]:
            if own := [note[1] for entity in layout if (note := _note(entity)) and note[0] == self.job]:
                earlier[own[0]] = layout
                moved |= self._clear(layout)
        for sheet in sheets:
            frame = office if sheet.bare else None
            layout = earlier.pop(sheet.name[:200], None) or self._new_layout(sheet, frame)
            size, corner = (1 / frame.unit, frame.corner) if frame else (1.0, np.zeros(2))
            if frame:
                for handle in frame.handles:
                    copy: Any = self.document.entitydb[handle].copy()
                    layout.add_entity(copy)
                    fill_title(copy, sheet.fields, tags)
                    self._tag(copy, sheet.name)
            self._draw(
                layout, all_moved((scaled(shape, size) for shape in sheet.shapes), corner), sheet.name, size, moved
            )
        for layout in earlier.values():  # a sheet that is gone; but its layout stays if the drafter has drawn on it
            if all(entity.dxftype() == "VIEWPORT" for entity in layout) and len(layouts) > 2:
                layouts.delete(layout.name)

    def _new_layout(self, sheet: Sheet, frame: OfficeFrame | None) -> Any:
        stem = re.sub(r'[<>/\\":;?*|=`,]', "_", sheet.name)[:200]
        taken = {name.casefold() for name in self.document.layouts.names()}
        name = next(
            name for name in (stem, *(f"{stem} welds {n}" for n in range(1, 10_000))) if name.casefold() not in taken
        )
        layout = self.document.layouts.new(name)
        if frame is None:
            layout.page_setup(size=sheet.size, margins=(0, 0, 0, 0), units="mm")
            return layout
        source = self.document.layouts.get(frame.layout)
        own = {"handle", "owner", "name", "taborder", "block_record_handle", "viewport_handle", "page_setup_name"}
        layout.dxf_layout.dxf.update(source.dxf_layout.dxfattribs(drop=own))
        size = np.array(frame.size) / frame.unit
        layout.reset_main_viewport(center=(frame.corner + size / 2).tolist(), size=(1.1 * size).tolist())
        return layout

    def _tag(self, entity: Any, sheet: str, home: Floats | None = None) -> None:
        place = [] if home is None else [(1040, float(home[0])), (1040, float(home[1]))]
        entity.set_xdata(OURS, [(1000, self.job), (1000, sheet[:200]), *place])

    def _clear(self, space: Any) -> dict[str, Floats]:
        """Delete what was added, and tell where each symbol that has been moved now is, by its first mark."""
        moved, blocks = {}, set()
        for entity in list(space):
            note = _note(entity)
            if note is None or (note[0] != self.job and space.is_any_paperspace):
                continue
            if entity.dxftype() == "INSERT":
                at = np.array(entity.dxf.insert.vec2)
                if len(note) == 4 and np.abs(at - note[2:]).max() > MOVED:
                    moved[entity.get_attrib_text("MARKS").split(",")[0]] = at
                blocks |= {entity.dxf.name} if is_ours(entity.block().block_record) else set()
            blocks |= {entity.dxf.geometry} if entity.dxftype() == "DIMENSION" else set()
            space.delete_entity(entity)
        space.purge()
        in_use = {entity.dxf.name for entity in self.document.query("INSERT")} | {
            entity.dxf.get("geometry") for entity in self.document.query("DIMENSION")
        }
        for name in sorted(blocks - in_use):
            if name in self.document.blocks:
                self.document.blocks.delete_block(name, safe=False)
        return moved

    def _draw(self, space: Any, shapes: Iterable[Shape], sheet: str, size: float, moved: Mapping[str, Floats]) -> None:
        pen = Pen(self.document, size, guest=True)
        for shape in shapes:
            marks = dict(shape.hidden).get("MARKS", "") if isinstance(shape, Block) else ""
            home = shape.origin if isinstance(shape, Block) and marks else None
            if isinstance(shape, Block) and (at := moved.get(marks.split(",")[0])) is not None:
                shape = relocated(shape, at)
            before = len(space)
            pen.draw(space, [shape])
            for index in range(before, len(space)):
                self._tag(space[index], sheet, home)

    def to_bytes(self) -> bytes:
        """With the drawing's own dates and GUIDs."""
        document, stream = self.document, io.StringIO()
        names = ("$TDCREATE", "$TDUCREATE", "$TDUPDATE", "$TDUUPDATE", "$VERSIONGUID", "$FINGERPRINTGUID")
        own = {name: document.header[name] for name in names if name in document.header and not self.notices}
        document.commit_pending_changes()
        sort_classes(document)
        with undated():
            document.update_all()
        for name, value in own.items():
            document.header[name] = value
        document.export_sections(TagWriter(stream, write_handles=True, dxfversion=document.dxfversion))
        return document.encode(stream.getvalue())


def _note(entity: Any) -> list[Any] | None:
    return [tag.value for tag in entity.get_xdata(OURS)] if is_ours(entity) else None
