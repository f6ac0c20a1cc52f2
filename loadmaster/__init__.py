"""Loadmaster, an onboard loading computer. The names here are the whole public API.

Each is imported when it is first used, so that the command can still report a library that fails to load.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from loadmaster.model.about import VERSION

if TYPE_CHECKING:
    from loadmaster.evaluation import evaluate
    from loadmaster.files.ship.read_folder import load_ship
    from loadmaster.files.store.conditions import load_condition, save_condition
    from loadmaster.model.cargo import Grade, Parcel
    from loadmaster.model.condition import Condition, HoldCargo, TankFill, Weight
    from loadmaster.model.containers.container import Container
    from loadmaster.model.errors import LoadmasterError
    from loadmaster.model.result import Check, GzPoint, Result, StrengthPoint
    from loadmaster.model.ship import Ship

__version__ = VERSION
__all__ = [
    "Check",
    "Condition",
    "Container",
    "Grade",
    "GzPoint",
    "HoldCargo",
    "LoadmasterError",
    "Parcel",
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

_MODULES = (
    "model.errors",
    "model.cargo",
    "model.containers.container",
    "model.condition",
    "model.result",
    "files.store.conditions",
    "files.ship.read_folder",
    "evaluation",
)


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'loadmaster' has no attribute '{name}'")
    modules = (import_module(f"loadmaster.{module}") for module in _MODULES)
    globals()[name] = next(getattr(module, name) for module in modules if hasattr(module, name))
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
