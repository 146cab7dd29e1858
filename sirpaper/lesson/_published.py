"""The only parameters that may reach figures/: the paper's, and ours where it gives none.

They stand here as well as in the notebooks, because a notebook is for playing with.
"""

from collections.abc import Mapping
from typing import Any

_FIGURE1 = {"b": 0.3, "c": 0.1, "x0": 0.8, "y0": 0.2, "z0": 0}
_FIGURE3 = _FIGURE1 | {"c": 0.6}
_LOCKDOWN = {"lockdown_day": 25, "lockdown_length": 45, "strength": 0.85}

VALUES: dict[str, Mapping[str, Any]] = {
    "start": _FIGURE1 | {"h": 2, "t_end": 60},
    "figure1": _FIGURE1 | {"h": 0.05, "t_end": 100},
    "figure2": {**_FIGURE1, "c_values": [0.05, 0.1, 0.2], "h": 0.05, "t_end": 100},
    "figure3": _FIGURE3 | {"h": 0.05, "t_end": 30},
    "counterexample": {"b": 1.5, "c": 0.1, "x0": 0.6, "y0": 0.4, "z0": 0, "h": 1, "t_end": 8},
    "continuous_model": _FIGURE1 | {"t_end": 40, "swing": 0.5},
    "exact_solution": _FIGURE1 | {"h": 2, "t_end": 60},
    "long_term": _FIGURE3 | {"h": 0.05},
    "schemes": _FIGURE1 | {"h": 1, "t_end": 60},
    "splitting": _FIGURE1 | {"h": 4, "t_end": 60},
    "varying_rates": _FIGURE1 | _LOCKDOWN | {"x0": 0.999, "y0": 0.001, "h": 0.25, "t_end": 150},
    "outbreak": {"data": None, "population": None, "y0": None, "h": 0.05},
    "explore": {**_FIGURE1, "h": 6, "t_end": 60, "schemes": ["nsfd", "euler"]},
}


def refuse_other_values(notebook: str, given: Mapping[str, Any]) -> None:
    for name, published in VALUES[notebook].items():
        if given.get(name, published) != published:
            raise ValueError(
                f"{name} is {given[name]!r}, but only the paper's values may reach figures/, "
                f"and there {name} is {published!r}"
            )
