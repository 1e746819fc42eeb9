"""Generates 2D tile levels, measures them, and proves them playable."""
from . import platformer, vgdl
from ._native import VERSION as __version__
from .errors import ArgumentError, Error, InputError, InputWarning, LimitError, NoResultError
from .level import METRICS, UNKNOWN, Batch, Entity, Level, Region
from .script import Script

__all__ = [
    "METRICS", "UNKNOWN", "ArgumentError", "Batch", "Entity", "Error", "InputError",
    "InputWarning", "Level", "LimitError", "NoResultError", "Region", "Script", "__version__",
    "platformer", "vgdl",
]
