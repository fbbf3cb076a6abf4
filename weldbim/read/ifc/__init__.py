"""IFC models."""

from weldbim.read.ifc.reader import read_ifc

__all__ = ["read_ifc"]
