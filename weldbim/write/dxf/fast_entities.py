"""A quick way to write the thousands of plain lines, texts and dimensions on a sheet, as DXF records made by hand.

With ezdxf 1.4.5's own entities, the sheets take 2.5 to 3 times as much CPU time to write: 0.74 s against 0.25 s for the
3 sheets of the portal frame, and 5.9 s against 2.3 s for the 23 of the AISC sculpture. That would add 10% and 12% to
those whole runs. Every other kind of entity, and all that goes into someone else's drawing, is left to ezdxf.
"""

from collections.abc import Sequence
from typing import Any

from ezdxf.entities.dxfgfx import DXFGraphic

from weldbim.draft.paper.shapes import Line, Text

Point = Sequence[float]
DASHES_RUN_ON = 128  # the flag of a polyline whose linetype does not start afresh at each corner
_STYLE_CODES = {"dimlfac": 144, "dimlunit": 277, "dimdec": 271, "dimfrac": 276, "dimzin": 78}
_MIDDLE_CENTRE = 5  # the point of a dimension's figure that its place is given for
_JUSTIFY = {"left": 0, "centre": 1, "right": 2}


class FastEntities(DXFGraphic):
    """A stand-in for many lines, arcs, texts and dimensions, which exist only in the written file."""

    DXFTYPE = "STROKES"

    def __init__(self) -> None:
        super().__init__()
        self._records: list[str] = []

    def add_line(self, shape: Line, points: list[Point], layer: str) -> None:
        """Add a SOLID for a filled shape, a LINE for two points, or else an LWPOLYLINE."""
        if shape.filled:
            self._add_record("SOLID", layer, "AcDbTrace\n" + _point_tags(*points[:2], points[-1], points[2]))
        elif len(points) == 2:
            (x, y), (end_x, end_y) = points
            ends = f" 10\n{x}\n 20\n{y}\n 30\n0.0\n 11\n{end_x}\n 21\n{end_y}\n 31\n0.0\n"
            self._add_record("LINE", layer, f"AcDbLine\n{ends}")
        else:
            flags = DASHES_RUN_ON | shape.closed
            vertices = "".join([f" 10\n{x}\n 20\n{y}\n" for x, y in points])
            self._add_record("LWPOLYLINE", layer, f"AcDbPolyline\n 90\n{len(points)}\n 70\n{flags}\n{vertices}")

    def add_text(self, shape: Text, *, words: str, at: Point, layer: str, style: str) -> None:
        """Add a TEXT. Its `words` are already escaped, and `at` is already rounded."""
        look = f" 50\n{round(shape.angle, 4)}\n  7\n{style}\n 72\n{_JUSTIFY[shape.align]}\n"
        body = f"{_point_tags(at)} 40\n{round(shape.height, 3)}\n  1\n{words}\n{look}{_point_tags(at, first=1)}"
        self._add_record("TEXT", layer, f"AcDbText\n{body}100\nAcDbText\n")

    def add_circle(self, centre: Point, radius: float, layer: str) -> None:
        """Add a CIRCLE."""
        self._add_record("CIRCLE", layer, f"AcDbCircle\n{_point_tags(centre)} 40\n{radius}\n")

    def add_arc(self, centre: Point, radius: float, angles: tuple[float, float], layer: str) -> None:
        """Add an ARC, which runs anticlockwise between two angles in degrees."""
        ends = f"100\nAcDbArc\n 50\n{angles[0]}\n 51\n{angles[1]}\n"
        self._add_record("ARC", layer, f"AcDbCircle\n{_point_tags(centre)} 40\n{radius}\n{ends}")

    def add_dimension(self, of: dict[str, Any], overrides: dict[str, Any]) -> None:
        """Add a linear DIMENSION. Its attributes, and the changes to its style, have the names that ezdxf uses."""
        turn = f" 53\n{of['text_rotation']}\n" if of["text_rotation"] else ""
        changes = "".join(
            f"1070\n{_STYLE_CODES[name]}\n{1040 if isinstance(value, float) else 1070}\n{value}\n"
            for name, value in overrides.items()
        )
        body = (
            f"AcDbDimension\n280\n0\n  2\n{of['geometry']}\n  3\n{of['dimstyle']}\n"
            f"{_point_tags(of['defpoint'], of['text_midpoint'])} 70\n{of['dimtype']}\n 71\n{_MIDDLE_CENTRE}\n"
            f" 42\n{of['actual_measurement']}\n  1\n{of['text']}\n{turn}"
            f"100\nAcDbAlignedDimension\n{_point_tags(of['defpoint2'], of['defpoint3'], first=3)} 50\n{of['angle']}\n"
            f"100\nAcDbRotatedDimension\n1001\nACAD\n1000\nDSTYLE\n1002\n{{\n{changes}1002\n}}\n"
        )
        self._add_record("DIMENSION", of["layer"], body)

    def _add_record(self, kind: str, layer: str, body: str) -> None:
        assert self.doc is not None
        head = f"  0\n{kind}\n  5\n{self.doc.entitydb.next_handle()}\n330\n{self.dxf.owner}\n"
        self._records.append(f"{head}100\nAcDbEntity\n  8\n{layer}\n100\n{body}")

    def export_dxf(self, tagwriter: Any) -> None:
        """Write the records. ezdxf calls this when it comes to the stand-in."""
        tagwriter.write_str("".join(self._records))


def _point_tags(*points: Point, first: int = 0) -> str:
    """Return the tags of points, with the group codes 10, 20 and 30 for the first, 11, 21 and 31 for the next."""
    return "".join([f" 1{n}\n{x}\n 2{n}\n{y}\n 3{n}\n0.0\n" for n, (x, y) in enumerate(points, first)])
