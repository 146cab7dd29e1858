"""The mathematics of "Exact solution for a discrete-time SIR model", equation by equation."""

from importlib import import_module
from types import ModuleType

from sirpaper import bohner, continuous, nsfd, standard
from sirpaper.model import DataWarning, Model, State, Trajectory

__all__ = [
    "DataWarning",
    "Model",
    "State",
    "Trajectory",
    "bohner",
    "continuous",
    "nsfd",
    "outbreak",
    "standard",
    "varying",
]


def __getattr__(name: str) -> ModuleType:
    # What lies beyond the paper loads on first use.
    if name in ("outbreak", "varying"):
        return import_module(f"sirpaper.{name}")
    raise AttributeError(f"module 'sirpaper' has no attribute {name!r}")
