"""What a file says of a material: its names, its density and its strengths."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from weldbim.read.ifc.attributes import optional

# Property names in lower case, with no spaces.
DENSITY = (
    "massdensity",
    "density",
    "dichte",
    "densité",
    "massevolumique",
    "densidad",
    "dichtheid",
    "плотность",
    "密度",
)
YIELD = ("yieldstress", "yieldstrength", "minimumyieldstress", "streckgrenze")
TENSILE = ("ultimatestress", "ultimatetensilestrength", "minimumtensilestrength", "zugfestigkeit")
STEEL_STRENGTHS = (
    150.0,
    1200.0,
)  # MPa: only one power of a thousand brings a strength into this range

_LEADING_NUMBER = re.compile(r"\s*(\d+(?:\.\d+)?(?:e[+-]?\d{1,2})?)(?![\d,.])", re.IGNORECASE)


def plain_materials(material: Any) -> list[Any]:
    """Return each IfcMaterial in a plain material, a list, or a set of layers, profiles or constituents."""
    if not material:
        return []
    if material.is_a("IfcMaterial"):
        return [material]
    for attribute in ("ForLayerSet", "ForProfileSet", "Material"):
        if inner := optional(material, attribute):
            return plain_materials(inner)
    for attribute in ("Materials", "MaterialLayers", "MaterialProfiles", "MaterialConstituents"):
        if several := optional(material, attribute):
            return [plain for inner in several for plain in plain_materials(inner)]
    return []


def material_name(material: Any) -> str:
    """Return an IfcMaterial's name, and its category where it has one."""
    return " ".join(filter(None, (material.Name, optional(material, "Category"))))


def material_profile_name(material: Any) -> str:
    """Return the name of the profile that a set of material profiles has."""
    profiles = optional(optional(material, "ForProfileSet") or material, "MaterialProfiles") or ()
    return next((one.Profile.ProfileName for one in profiles if one.Profile and one.Profile.ProfileName), "")


def material_properties(file: Any) -> dict[int, dict[str, Any]]:
    """Return each material's single values by name, under its entity number."""
    found: dict[int, dict[str, Any]] = {}
    for properties in file.by_type("IfcMaterialProperties"):
        if properties.Material:
            found.setdefault(properties.Material.id(), {}).update(_single_values(properties))
    return found


def _single_values(properties: Any) -> Iterator[tuple[str, Any]]:
    """IFC4 lists them as properties. IFC2X3 has attributes for the usual ones."""
    for name in ("MassDensity", "YieldStress", "UltimateStress"):
        if value := optional(properties, name):
            yield name.lower(), value
    for single in optional(properties, "Properties") or optional(properties, "ExtendedProperties") or ():
        if single.is_a("IfcPropertySingleValue") and single.NominalValue is not None:
            yield (single.Name or "").lower(), single.NominalValue[0]


def stated_number(properties: Mapping[str, Any], names: tuple[str, ...]) -> float | None:
    """Return the first of these properties that holds a number, or a text such as `7850 kg/m^3`."""
    for name, value in properties.items():
        if name.replace(" ", "") in names and (found := _LEADING_NUMBER.match(str(value))) and float(found[1]):
            return float(found[1])
    return None


def stated_strengths(properties: Mapping[str, Any]) -> tuple[float, float] | None:
    """Return fy and fu in MPa, if both are given in Pa, kPa or MPa and are those of a steel."""
    fy, fu = stated_number(properties, YIELD), stated_number(properties, TENSILE)
    least, most = STEEL_STRENGTHS
    for scale in (1, 1e3, 1e6):
        if fy and fu and least <= fy / scale <= fu / scale <= most:
            return fy / scale, fu / scale
    return None
