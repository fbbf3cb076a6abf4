"""The DXF records that are made by hand, against those that ezdxf makes of the same shapes."""

import io

import ezdxf
import numpy as np
import pytest

from weldbim.draft.annotation.dimension_rows import draw_rows
from weldbim.draft.annotation.row import Row
from weldbim.draft.paper.shapes import Curve, Sheet
from weldbim.draft.symbols.notation import Notation
from weldbim.draft.symbols.styles import STYLES
from weldbim.write.dxf.document import new_document, to_bytes
from weldbim.write.dxf.entities import Pen, sheet_dxf


def read_back(data):
    document = ezdxf.read(io.StringIO(data.decode()))
    assert not document.audit().has_errors
    return [
        (one.dxftype(), one.dxfattribs(drop={"handle", "owner"}), one.xdata and list(one.get_xdata("ACAD")))
        for one in document.modelspace().query("DIMENSION ARC CIRCLE")
    ]


@pytest.mark.parametrize(("inches", "fine"), [(False, False), (False, True), (True, False)])
def test_dimensions_and_arcs_read_back_as_ezdxf_writes_them(inches, fine):
    points = np.array([(50.0, 50), (80.5, 70.1), (120, 110)])
    rows = [Row("chain", axis, 5 * points[:, axis], points, fine=fine) for axis in (0, 1)]
    dimensions = draw_rows(rows, points[[0, -1]], Notation(next(iter(STYLES.values())), inches))
    shapes = (*dimensions, Curve(points[0], 4.0, "OUTLINE"), Curve(points[1], 3.0, "HIDDEN", start=300, sweep=100))
    document = new_document()
    pen = Pen(document)
    pen.take_header()
    pen.draw(document.modelspace(), shapes)
    expected = read_back(to_bytes(document))
    assert len(expected) == 6
    assert read_back(sheet_dxf(Sheet("B1", "B1", (420, 297), shapes))) == expected
