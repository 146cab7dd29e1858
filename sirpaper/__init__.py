"""The mathematics of "Exact solution for a discrete-time SIR model", equation by equation."""

from sirpaper import bohner, continuous, nsfd, splitting, standard, varying
from sirpaper.model import DataWarning, Model, State, Trajectory

__all__ = [
    "DataWarning",
    "Model",
    "State",
    "Trajectory",
    "bohner",
    "continuous",
    "nsfd",
    "splitting",
    "standard",
    "varying",
]
