"""Marks, profiles and materials, wherever each exporter puts them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ifcopenshell.util.unit import get_prefix_multiplier

from weldbim.model.overrides import named
from weldbim.read.ifc.attributes import optional
from weldbim.read.ifc.material_properties import (
    DENSITY,
    material_name,
    material_profile_name,
    material_properties,
    plain_materials,
    stated_number,
    stated_strengths,
)
from weldbim.read.ifc.placeholders import has_figure, is_placeholder

# Property names, in the order they are looked up, in any set.
PART_MARK = ("part mark", "part_pos", "part position", "piece mark", "piecemark", "mark")
ASSEMBLY_MARK = ("assembly mark", "assembly/cast unit mark", "assembly_pos", "position baugruppe")
PROFILE = ("profile", "profil", "profiel", "section")
GRADE = (
    *("grade", "steel grade", "material grade", "material", "structural material", "materialname", "material name"),
    *("güte", "materialgüte", "stahlgüte", "stahlsorte", "werkstoff", "tragendes material"),
    *("staalkwaliteit", "materiaal", "nuance", "matériau", "matériau structurel"),
    *("material estructural", "materiale", "materiale strutturale"),
    *("материал", "материал несущих конструкций", "марка стали", "材质", "结构材质", "構造マテリアル"),
)

_NO_MARK = re.compile(r"(ID)?[0-9A-F]{8}-[0-9A-F-]{20,}|.*\(\?\)", re.IGNORECASE)  # an id, or not numbered
_NUMBERED_WORD = re.compile(r"[^\W\d_][a-zà-ÿ]{2,}[ _-]?\d+")  # Gusset2 or Box001, as a program names its objects
_SECTION_NAME = re.compile(r"[^\W\d_]{1,9}[ _-]?\d[\w*/.,x× -]{0,24}")
_SIZED = re.compile(r"\d\s?[x×*]\s?\d|[A-Z]{2}[ _-]?\d\d", re.IGNORECASE)  # IPE300 or W8x10, but not the mark b12


@dataclass(frozen=True)
class Labels:
    """What a file says of an element in words."""

    name: str
    mark: str
    profile: str
    materials: tuple[str, ...]  # the element's materials, then any grade among its properties
    assembly_id: str
    assembly_mark: str
    leads: bool  # the mark is a Reference, which some exporters give a main part in place of its assembly's
    type_name: str = ""  # its object type, and the name of its type
    marks_by_place: tuple[str, ...] = ()  # its stated mark, its Reference and its Tag
    unused_mark: str = ""  # a placeholder that stands where its mark is first looked for
    unused_assembly_mark: str = ""
    looked_up_grade: str = ""  # from the place that the settings name
    density: float | None = None  # in whatever unit the file uses
    strengths: tuple[float, float] | None = None  # fy and fu among its material's properties


class Catalogue:
    """The labels of a file's elements. Sets and properties are shared, so each is read once."""

    def __init__(self, file: Any, scale: float, lookup: Mapping[str, tuple[str, ...]]) -> None:
        """`scale` is mm in the file's unit, and `lookup` has the places that the settings say to try first."""
        self._scale, self._lookup = scale, lookup
        self._sets: dict[int, dict[str, Any]] = {}
        self._singles: dict[int, tuple[str, Any]] = {}
        self._definitions: dict[int, list[Any]] = {}
        for relation in file.by_type("IfcRelDefinesByProperties"):
            definition = relation.RelatingPropertyDefinition
            for element in relation.RelatedObjects or ():
                self._definitions.setdefault(element.id(), []).append(definition)
        self._types = _index_relations(file, "IfcRelDefinesByType", "RelatingType")
        self._materials = _index_relations(file, "IfcRelAssociatesMaterial", "RelatingMaterial")
        self._parents = _index_relations(file, "IfcRelAggregates", "RelatingObject")
        self._material_properties = material_properties(file)

    def _sets_of(self, element: Any) -> list[tuple[Any, dict[str, Any]]]:
        element_type = self._types.get(element.id())
        found = []
        for definition in (
            *((element_type and element_type.HasPropertySets) or ()),
            *self._definitions.get(element.id(), ()),
        ):
            if not isinstance(definition, tuple) and definition is not None:
                number = definition.id()
                if number not in self._sets:
                    self._sets[number] = self._read_set(definition)
                found.append((definition, self._sets[number]))
        return found

    def _read_set(self, property_set: Any) -> dict[str, Any]:
        values = {}
        for single in optional(property_set, "HasProperties") or ():
            number = single.id()
            if number not in self._singles:
                self._singles[number] = _name_and_value(single, self._scale)
            name, value = self._singles[number]
            if name:
                values[name] = value
        return values

    def properties(self, element: Any) -> dict[str, Any]:
        """Return single values by lower-case name, with lengths in mm. The element's own override its type's."""
        found: dict[str, Any] = {}
        for _, values in self._sets_of(element):
            found |= values
        return found

    def _from_lookup(self, element: Any, key: str) -> list[Any]:
        """Return what is in the places that the settings name: an attribute, a property, or `Set.Property`."""
        found = []
        for place in self._lookup.get(key, ()):
            if place in ("Name", "Tag", "Description", "ObjectType"):
                found.append(getattr(element, place))
            for definition, values in self._sets_of(element):
                found += [
                    str(value) for name, value in values.items() if named(place, name, f"{definition.Name}.{name}")
                ]
        return found

    def ancestors(self, element: Any) -> list[Any]:
        """Return the elements that this one is a part of, the nearest first."""
        found: list[Any] = []
        while (element := self._parents.get(element.id())) is not None and element not in found:
            found.append(element)
        return found

    def labels(self, element: Any, shared: frozenset[str] = frozenset()) -> Labels:
        """Return what the file says of an element. `shared` has values that are known to say nothing in this file."""
        properties = self.properties(element)
        element_type = self._types.get(element.id())
        material = self._materials.get(element.id()) or (element_type and self._materials.get(element_type.id()))
        profile = _choose_profile(self._profiles(element, properties, material), shared)
        stated, reference = self._stated_part_marks(element, properties), _first_text(properties.get("reference"))
        reference = reference if reference != profile else ""
        is_type = _SIZED.search(profile) and profile in reference  # Revit's family and type
        places = (stated, ["" if is_type else reference], [element.Tag])
        by_place = tuple(_first_mark(values, shared) for values in places)
        mark = _first_text(*by_place)
        assembly = next((above for above in self.ancestors(element) if above.is_a("IfcElementAssembly")), None)
        assembly_marks = self._assembly_marks(element, properties, assembly)
        assembly_mark = _first_mark(assembly_marks, shared)
        looked_up = _first_text(*self._from_lookup(element, "grade"))
        plain = plain_materials(material)
        names = (
            looked_up,
            *map(material_name, plain),
            *(_first_text(properties[at]) for at in GRADE if at in properties),
        )
        physical = properties | (self._material_properties.get(plain[0].id(), {}) if plain else {})
        return Labels(
            name=element.Name or "",
            mark=mark,
            profile=profile,
            materials=tuple(name for name in names if name and not _NO_MARK.fullmatch(name)),
            assembly_id=f"#{assembly.id()}" if assembly else "",
            assembly_mark=assembly_mark,
            leads=bool(not by_place[0] and by_place[1]),
            type_name=" ".join(filter(None, (element.ObjectType, element_type and element_type.Name))),
            marks_by_place=by_place,
            unused_mark=_passed_over([*stated, reference, element.Tag], mark),
            unused_assembly_mark=_passed_over(assembly_marks, assembly_mark),
            looked_up_grade=looked_up,
            density=stated_number(physical, DENSITY),
            strengths=stated_strengths(physical),
        )

    def _profiles(self, element: Any, properties: dict[str, Any], material: Any) -> tuple[Any, ...]:
        """Return the names that may be a profile's, the likeliest first. One that is the element's tag is a mark."""
        swept, element_type = _swept_profile_name(element), self._types.get(element.id())
        reference = _section_name(properties.get("reference"))
        name, tag, object_type = element.Name, element.Tag, element.ObjectType
        # Revit writes `family:type` and `family:type:number`.
        of_type = ":".join(filter(None, (element_type and element_type.Name, object_type, name)))
        return (
            *self._from_lookup(element, "profile"),
            *map(properties.get, PROFILE),
            _section_name(element.Description),
            swept if swept != tag else "",
            _section_name(object_type),
            reference if _SIZED.search(reference) else "",
            _section_name(name) if name != tag else "",
            material_profile_name(material),
            *(one for one in map(_section_name, of_type.split(":")) if _SIZED.search(one) and one != tag),
        )

    def _stated_part_marks(self, element: Any, properties: dict[str, Any]) -> list[Any]:
        position = properties.get("position")
        numbered = position if has_figure(position) else None  # not `Exterior`
        return [*self._from_lookup(element, "part_mark"), *map(properties.get, PART_MARK), numbered]

    def _assembly_marks(self, element: Any, properties: dict[str, Any], assembly: Any) -> list[Any]:
        """Return what may be the mark of the element's assembly. At each step, the assembly comes before the part."""
        if not assembly:
            return [*self._from_lookup(element, "assembly_mark"), *map(properties.get, ASSEMBLY_MARK)]
        return [
            *self._from_lookup(assembly, "assembly_mark"),
            *self._from_lookup(element, "assembly_mark"),
            *map(self.properties(assembly).get, ASSEMBLY_MARK),
            *map(properties.get, ASSEMBLY_MARK),
            assembly.Tag,
            assembly.Name,
        ]


def _index_relations(file: Any, relation_class: str, attribute: str) -> dict[int, Any]:
    return {
        element.id(): getattr(relation, attribute)
        for relation in file.by_type(relation_class)
        for element in relation.RelatedObjects or ()
    }


def _name_and_value(single: Any, scale: float) -> tuple[str, Any]:
    """Return a property's name in lower case, and its value if it has just one.

    Attributes are taken by place, which is quicker.
    """
    if not single.is_a("IfcPropertySingleValue") or (nominal := single.get_argument(2)) is None:
        return "", None
    value = nominal.get_argument(0)
    if isinstance(value, float) and nominal.is_a().endswith("LengthMeasure"):
        value *= scale if (unit := single.get_argument(3)) is None else _in_mm(unit)
    return (single.get_argument(0) or "").lower(), value


def _in_mm(unit: Any) -> float:
    if factor := optional(unit, "ConversionFactor"):
        return factor.ValueComponent.wrappedValue * _in_mm(factor.UnitComponent)
    return 1000 * get_prefix_multiplier(optional(unit, "Prefix"))


def _first_text(*values: Any) -> str:
    for value in values:
        if isinstance(value, str) and (text := value.strip()):
            return text
    return ""


def _telling(values: Sequence[Any], shared: frozenset[str]) -> list[str]:
    """Return the texts among some values that are no placeholders."""
    texts = [value.strip() for value in values if value and isinstance(value, str)]
    return [text for text in texts if text not in shared and not is_placeholder(text)]


def _first_mark(values: Sequence[Any], shared: frozenset[str]) -> str:
    return next((text for text in _telling(values, shared) if not _NO_MARK.fullmatch(text)), "")


def _passed_over(values: Sequence[Any], mark: str) -> str:
    """Return the first value that a person might take for the mark, unless it is the mark."""
    first = _first_text(*(value for value in values if isinstance(value, str) and not _NO_MARK.fullmatch(value)))
    return first if first != mark else ""


def _choose_profile(values: Sequence[Any], shared: frozenset[str]) -> str:
    """Return the first name with a size in it, or else the first of any kind."""
    names = _telling(values, shared)
    return _first_text(*filter(has_figure, names), *names)


def _section_name(text: Any) -> str:
    """Return the text if it reads as the name of a section, and otherwise nothing."""
    text = _first_text(text)
    is_word = _NUMBERED_WORD.fullmatch(text) and not text.islower()
    return text if _SECTION_NAME.fullmatch(text) and not is_word else ""


def _swept_profile_name(element: Any) -> str:
    for representation in optional(element.Representation, "Representations") or ():
        for item in representation.Items or ():
            while item is not None and not optional(item, "SweptArea"):
                source = optional(item, "MappingSource")
                inner = source.MappedRepresentation.Items if source and source.MappedRepresentation else ()
                item = inner[0] if inner else optional(item, "FirstOperand")
            if item is not None and (profile := item.SweptArea):
                return profile.ProfileName or ""
    return ""
