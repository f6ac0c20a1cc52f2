"""Loadmaster, an onboard loading computer. The names here are the whole public API."""

from loadmaster.evaluation import evaluate
from loadmaster.files.conditions import load_condition, save_condition
from loadmaster.files.ships import load_ship
from loadmaster.model.condition import Condition, HoldCargo, TankFill, Weight
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.program import VERSION
from loadmaster.model.result import Check, GzPoint, Result, StrengthPoint
from loadmaster.model.ship import Ship

__version__ = VERSION
__all__ = [
    "Check",
    "Condition",
    "GzPoint",
    "HoldCargo",
    "LoadmasterError",
    "Result",
    "Ship",
    "StrengthPoint",
    "TankFill",
    "Weight",
    "evaluate",
    "load_condition",
    "load_ship",
    "save_condition",
]
