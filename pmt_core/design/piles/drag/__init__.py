"""Negative friction. Scripts choose a method by its index, so a new one goes at the end."""

from ....language import marked

COMBARIEU, LOAD_TRANSFER = "combarieu", "load_transfer"
DRAG_METHODS = {COMBARIEU: marked("Combarieu"), LOAD_TRANSFER: marked("Load transfer (D.60)")}
