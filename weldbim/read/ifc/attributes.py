"""Attributes that only some classes, or some versions of IFC, have."""

from typing import Any


def optional(entity: Any, name: str) -> Any:
    """Return an entity's attribute, or None if there is no entity or its class has no such attribute.

    `getattr` with a default does the same, but ifcopenshell first searches the schema's rules for the name.
    """
    return getattr(entity, name) if entity is not None and entity.get_attribute_category(name) else None
