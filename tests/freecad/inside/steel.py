"""Steel for the scripts that run in FreeCAD."""

import Part
from FreeCAD import Vector


def box(document, label, size, at=(0, 0, 0), *, inside=None):
    one = document.addObject("Part::Box", "Box")
    one.Length, one.Width, one.Height = size
    one.Label, one.Placement.Base = label, Vector(*at)
    if inside:
        inside.addObject(one)
    return one


def feature(document, label, shape, *, inside=None):
    one = document.addObject("Part::Feature", "Solid")
    one.Label, one.Shape = label, shape
    if inside:
        inside.addObject(one)
    return one


def container(document, label, at=(0, 0, 0), *, inside=None):
    one = document.addObject("App::Part", "Part")
    one.Label, one.Placement.Base = label, Vector(*at)
    if inside:
        inside.addObject(one)
    return one


def tee(document, name, at=(0, 0, 0), *, inside=None):
    """A 100 x 10 web that stands on a 200 x 200 x 20 plate: two fillets of 100 mm."""
    x, y, z = at
    plate = box(document, f"{name} plate", (200, 200, 20), at, inside=inside)
    return plate, box(document, f"{name} web", (100, 10, 150), (x + 50, y + 95, z + 20), inside=inside)


def tee_shapes(x, y):
    return [Part.makeBox(200, 200, 20, Vector(x, y, 0)), Part.makeBox(100, 10, 150, Vector(x + 50, y + 95, 20))]


def i_section(at, length=600):
    """An I 300 x 150 with a web of 7 and flanges of 11, upright, with its middle at the point."""
    half = [(75, -150), (75, -139), (3.5, -139), (3.5, 139), (75, 139), (75, 150)]
    points = [Vector(x, y, 0) + Vector(*at) for x, y in [*half, *((-x, -y) for x, y in half), half[0]]]
    return Part.Face(Part.makePolygon(points)).extrude(Vector(0, 0, length))


def with_text(one, name, text):
    one.addProperty("App::PropertyString", name)
    setattr(one, name, text)
    return one
