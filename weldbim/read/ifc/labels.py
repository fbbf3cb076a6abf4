"""Marks, profiles and materials, wherever each exporter puts them."""

import re
from dataclasses import dataclass
from typing import Any

# Property names, in the order they are looked up, in any set.
PART_MARK = ("part mark", "part_pos", "part position", "piece mark", "piecemark", "mark")
ASSEMBLY_MARK = ("assembly mark", "assembly/cast unit mark", "assembly_pos", "position baugruppe")
PROFILE = ("profile", "profil", "profiel", "section")
GRADE = ("grade", "steel grade", "material", "staalkwaliteit", "güte", "materialgüte")

_NO_MARK = re.compile(r"(ID)?[0-9A-F]{8}-[0-9A-F-]{20,}|.*\(\?\)", re.IGNORECASE)  # a GUID, or not numbered
_SECTION_NAME = re.compile(r"[^\W\d_]{1,9}[ _-]?\d[\w*/.,x× -]{0,24}")


@dataclass(frozen=True)
class Labels:
    name: str
    mark: str
    profile: str
    materials: tuple[str, ...]  # the element's materials, then any grade among its properties
    assembly_id: str
    assembly_mark: str


class Catalogue:
    """Looks up the labels of a file's elements. Property sets are shared, so each is read once."""

    def __init__(self, file: Any) -> None:
        self._sets: dict[int, dict[str, Any]] = {}
        self._definitions: dict[int, list[Any]] = {}
        for relation in file.by_type("IfcRelDefinesByProperties"):
            for element in relation.RelatedObjects or ():
                self._definitions.setdefault(element.id(), []).append(relation.RelatingPropertyDefinition)
        self._types = _related(file, "IfcRelDefinesByType", "RelatingType")
        self._materials = _related(file, "IfcRelAssociatesMaterial", "RelatingMaterial")
        self._parents = _related(file, "IfcRelAggregates", "RelatingObject")

    def properties(self, element: Any) -> dict[str, Any]:
        """Single values by lower-case name; the element's own override its type's."""
        kind = self._types.get(element.id())
        found: dict[str, Any] = {}
        for definition in (*((kind and kind.HasPropertySets) or ()), *self._definitions.get(element.id(), ())):
            if hasattr(definition, "HasProperties"):
                if definition.id() not in self._sets:
                    self._sets[definition.id()] = _values(definition)
                found |= self._sets[definition.id()]
        return found

    def ancestors(self, element: Any) -> list[Any]:
        found: list[Any] = []
        while (element := self._parents.get(element.id())) is not None and element not in found:
            found.append(element)
        return found

    def labels(self, element: Any) -> Labels:
        properties = self.properties(element)
        kind = self._types.get(element.id())
        material = self._materials.get(element.id()) or (kind and self._materials.get(kind.id()))
        profile = _first(
            *map(properties.get, PROFILE),
            _section_name(element.Description),
            _profile_name(element) != element.Tag and _profile_name(element),
            _section_name(element.ObjectType),
            _section_name(properties.get("reference")),
            element.Name != element.Tag and _section_name(element.Name),
        )
        reference = properties.get("reference")
        position = properties.get("position")
        numbered = position if isinstance(position, str) and re.search(r"\d", position) else None  # not `Exterior`
        mark = _mark(*map(properties.get, PART_MARK), numbered, reference != profile and reference, element.Tag)
        materials = (*_material_names(material), _first(*map(properties.get, GRADE)))
        assembly = next((above for above in self.ancestors(element) if above.is_a("IfcElementAssembly")), None)
        assembly_mark = _mark(*map(properties.get, ASSEMBLY_MARK))
        if assembly:
            own = self.properties(assembly)
            assembly_mark = _mark(*map(own.get, ASSEMBLY_MARK), assembly_mark, assembly.Tag, assembly.Name)
        assembly_id = f"#{assembly.id()}" if assembly else ""
        return Labels(element.Name or "", mark, profile, tuple(filter(None, materials)), assembly_id, assembly_mark)


def _related(file: Any, relation_class: str, attribute: str) -> dict[int, Any]:
    return {
        element.id(): getattr(relation, attribute)
        for relation in file.by_type(relation_class)
        for element in relation.RelatedObjects or ()
    }


def _values(property_set: Any) -> dict[str, Any]:
    return {
        (single.Name or "").lower(): value.wrappedValue
        for single in property_set.HasProperties or ()
        if (value := getattr(single, "NominalValue", None)) is not None
    }


def _first(*values: Any) -> str:
    return next((value.strip() for value in values if isinstance(value, str) and value.strip()), "")


def _mark(*values: Any) -> str:
    return _first(*(value for value in values if isinstance(value, str) and not _NO_MARK.fullmatch(value)))


def _section_name(text: Any) -> str:
    return text if isinstance(text, str) and _SECTION_NAME.fullmatch(text) else ""


def _profile_name(element: Any) -> str:
    representations = element.Representation.Representations if element.Representation else ()
    for representation in representations or ():
        for item in representation.Items or ():
            while item is not None and not hasattr(item, "SweptArea"):
                source = getattr(item, "MappingSource", None)
                inner = source.MappedRepresentation.Items if source and source.MappedRepresentation else ()
                item = inner[0] if inner else getattr(item, "FirstOperand", None)
            if item is not None and item.SweptArea:
                return item.SweptArea.ProfileName or ""
    return ""


def _material_names(material: Any) -> list[str]:
    """The names of the materials in a plain material, a list, or a set of layers, profiles or constituents."""
    if not material:
        return []
    if material.is_a("IfcMaterial"):
        return [" ".join(filter(None, (material.Name, getattr(material, "Category", None))))]
    for attribute in ("ForLayerSet", "ForProfileSet", "Material"):
        if inner := getattr(material, attribute, None):
            return _material_names(inner)
    for attribute in ("Materials", "MaterialLayers", "MaterialProfiles", "MaterialConstituents"):
        if several := getattr(material, attribute, None):
            return [name for inner in several for name in _material_names(inner)]
    return []
