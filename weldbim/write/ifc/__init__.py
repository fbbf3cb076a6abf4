"""A copy of an IFC model, with its welds."""

from weldbim.write.ifc.model import welded_ifc

__all__ = ["welded_ifc"]
