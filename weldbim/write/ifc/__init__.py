"""A copy of an IFC model, with its welds."""
