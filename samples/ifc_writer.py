"""The IFC writer of the demo, under one name for the samples and the tests."""

from weldbim.demo.ifc_model import UNITS, Model, global_id
from weldbim.demo.pieces import BoltGroup, ModelledWeld, Piece
from weldbim.demo.profiles import Tube, angle, box_section, i_section, rectangle

__all__ = [
    "UNITS",
    "BoltGroup",
    "Model",
    "ModelledWeld",
    "Piece",
    "Tube",
    "angle",
    "box_section",
    "global_id",
    "i_section",
    "rectangle",
]
