"""Elements that the file gives the same shape, each in a place of its own. Only the first has to be meshed."""

from collections.abc import Hashable
from typing import Any

import ifcopenshell.geom
import numpy as np

from weldbim.geometry.vectors import Floats
from weldbim.read.ifc.attributes import optional

DEEPEST_MAPPING = 4  # mapped items within one another: any deeper is not looked into, in case it has no end


def like_elements(file: Any, elements: list[Any]) -> list[list[Any]]:
    """Gather the elements whose bodies are the same in their own axes. One with an opening has no like."""
    shapes, voided = _Shapes(), _with_openings(file)
    groups: dict[Hashable, list[Any]] = {}
    for element in elements:
        groups.setdefault(element.id() if element.id() in voided else shapes.of(element), []).append(element)
    return list(groups.values())


def placement_matrix(element: Any, settings: Any) -> Floats | None:
    """Return an element's axes and then its origin, as rows and as the kernel has them; or None if they are faulty."""
    if not element.ObjectPlacement:
        return None
    try:
        return np.array(ifcopenshell.geom.map_shape(settings, element.ObjectPlacement).components).T.copy()
    except (RuntimeError, AttributeError):
        return None


def _with_openings(file: Any) -> set[int]:
    """Return the numbers of the elements that have an opening, and of the pieces that they are made of."""
    found: set[int] = set()
    waiting = [relation.RelatingBuildingElement for relation in file.by_type("IfcRelVoidsElement")]
    while waiting:
        element = waiting.pop()
        if element and element.id() not in found:
            found.add(element.id())
            for relation in (*element.IsDecomposedBy, *(optional(element, "IsNestedBy") or ())):
                waiting += relation.RelatedObjects or ()
    return found


class _Shapes:
    """Gives each shape in a file a value, which is equal only for those that are the same."""

    def __init__(self) -> None:
        self._contents: dict[int, int] = {}  # by entity number
        self._numbers: dict[str, int] = {}

    def of(self, element: Any) -> Hashable:
        """Return the value for all of an element's representations. A faulty one is like no other."""
        try:
            return tuple(self._representation(one, 0) for one in element.Representation.Representations)
        except (RuntimeError, AttributeError, TypeError):
            return element.id()

    def _representation(self, representation: Any, depth: int) -> Hashable:
        kind = representation.RepresentationIdentifier, representation.RepresentationType
        return representation.ContextOfItems.id(), *kind, *(self._item(item, depth) for item in representation.Items)

    def _item(self, item: Any, depth: int) -> Hashable:
        """Compare extrusions and mappings by what they hold. Other items are long, and go by their entity numbers."""
        if item.is_a("IfcExtrudedAreaSolid"):
            return "extruded", self._content(item)
        if item.is_a("IfcMappedItem") and depth < DEEPEST_MAPPING:
            source = item.MappingSource
            mapped = self._representation(source.MappedRepresentation, depth + 1)
            return mapped, self._content(source.MappingOrigin), self._content(item.MappingTarget)
        return item.id()

    def _content(self, entity: Any) -> int:
        number = entity.id()
        if number not in self._contents:
            text = repr(entity.get_info(recursive=True, include_identifier=False))
            self._contents[number] = self._numbers.setdefault(text, len(self._numbers))
        return self._contents[number]
