"""The mathematics of "Exact solution for a discrete-time SIR model", equation by equation."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sirpaper import bohner, continuous, nsfd, outbreak, splitting, standard, varying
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
    "splitting",
    "standard",
    "varying",
]


def __getattr__(name: str) -> object:
    # Each part loads on first use, so nobody pays for what they do not need.
    if name not in __all__:
        raise AttributeError(f"module 'sirpaper' has no attribute {name!r}")
    if name.islower():
        return import_module(f"sirpaper.{name}")
    return getattr(import_module("sirpaper.model"), name)


def __dir__() -> list[str]:
    return __all__
