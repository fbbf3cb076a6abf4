"""The demo's template: an A3 frame such as a drawing office keeps, with a title block of attributes."""

from ezdxf.document import Drawing

from weldbim.write.dxf.document import new_document

WIDTH, HEIGHT = 420, 297  # mm: the paper
LEFT, BOTTOM, RIGHT, TOP = 10, 10, 410, 287  # mm: the border
STRIP = 28  # mm: the top of the title block, which runs along the foot of the frame
CELLS = (  # the left edge, the caption, the attribute's tag and its text. JOB is no tag that weldbim knows
    (LEFT, "FABRICATOR", "OFFICE", "EXAMPLE STEEL"),
    (90, "JOB", "JOB", ""),
    (180, "TITLE", "TITLE", ""),
    (290, "SCALE", "SCALE", ""),
    (320, "DRAWN", "DRAWN_BY", ""),
    (350, "DRAWING No.", "DWG_NO", ""),
    (392, "REV", "REV", ""),
)


def office_frame() -> Drawing:
    """Return a drawing that holds only the frame, as one block at paper size."""
    document = new_document()
    block = document.blocks.new("A3_FRAME")
    block.add_lwpolyline([(0, 0), (WIDTH, 0), (WIDTH, HEIGHT), (0, HEIGHT)], close=True)
    block.add_lwpolyline([(LEFT, BOTTOM), (RIGHT, BOTTOM), (RIGHT, TOP), (LEFT, TOP)], close=True)
    block.add_line((LEFT, STRIP), (RIGHT, STRIP))
    for left, caption, tag, text in CELLS:
        if left != LEFT:
            block.add_line((left, BOTTOM), (left, STRIP))
        block.add_text(caption, height=2.5, dxfattribs={"insert": (left + 3, STRIP - 5)})
        block.add_attdef(tag, (left + 3, BOTTOM + 3), text, height=5)
    document.modelspace().add_blockref(block.name, (0, 0)).add_auto_attribs({tag: text for _, _, tag, text in CELLS})
    return document
