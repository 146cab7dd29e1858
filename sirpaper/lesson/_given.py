"""A notebook's parameters, on their way from its parameters cell to its mathematics."""

import ast
import os
from fractions import Fraction
from typing import Any

from sirpaper import contract
from sirpaper.lesson import _front_end, parameters
from sirpaper.model import Model


class Parameters:
    """A notebook's parameters, checked, with text such as "1/3" read as a number.

    Each keyword becomes an attribute. A name such as b, x0 or t_end has a rule, and a value that
    breaks it is refused. In Jupyter, the call also makes Run All stop at a cell that fails.

    Examples
    --------
    >>> given = Parameters(b="1/2", c=0.1, x0=99, y0=1)
    >>> given.b, given.model().r0
    (0.5, 5.0)
    """

    def __init__(self, **given: Any) -> None:
        _front_end.prepare_for_slips()
        parameters.refuse_unknown(_injected_names(), given)
        self._values = parameters.read(given)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._values:
            raise AttributeError(name)
        return parameters.without_fractions(self._values[name], float)

    def exact(self, name: str) -> Fraction:
        """The parameter as it was written: 0.1 is 1/10."""
        return Fraction(str(self._values[name]))

    def model(self, *, exact: bool = False) -> Model:
        """The model that b, c, x0, y0 and z0 describe, in floats or fractions. z0 may be absent."""
        names = [name for name in ("b", "c", *parameters.START) if name in self._values]
        for name in ("b", "c", "x0", "y0"):
            if self._values.get(name) is None:
                raise ValueError(f"a model needs b, c, x0 and y0, but Parameters got no {name}")
        values = map(self.exact, names)
        return Model(*(values if exact else map(float, values)))

    def assume_positive(self) -> None:
        """Refuse values outside assumption (6), for a notebook whose theorems need it."""
        for name in ("b", "c", "x0", "y0"):
            if self._values.get(name) == 0:
                raise ValueError(f"{name} must be above 0 here, as the paper assumes in (6); got 0")


def _injected_names() -> list[str]:
    """What plain papermill has set. It only warns of a misspelt name, and goes on."""
    from IPython.core.getipython import get_ipython  # here, so that the command starts quickly

    shell = get_ipython()
    if not shell or _front_end.someone_is_there() or contract.FIGURES in os.environ:
        return []  # no papermill, or one whose parameters have been checked
    # papermill's cell comes between the parameters cell and this one. Entry 0 is empty.
    history = shell.history_manager.input_hist_parsed if shell.history_manager else []
    if len(history) < 4 or not history[-2].startswith("# Parameters\n"):
        return []
    statements = ast.parse(history[-2]).body
    return [ast.unparse(each.targets[0]) for each in statements if isinstance(each, ast.Assign)]
