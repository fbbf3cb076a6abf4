"""Attributes that only some classes, or some versions of IFC, have."""

from typing import Any

from ifcopenshell import entity_instance


def optional(entity: Any, name: str) -> Any:
    """Return an entity's attribute, or None if there is no entity or its class has no such attribute.

    `getattr` with a default does the same, but ifcopenshell first searches the schema's rules for the name.
    """
    has_it = isinstance(entity, entity_instance) and entity.get_attribute_category(name)
    return getattr(entity, name) if has_it else None
