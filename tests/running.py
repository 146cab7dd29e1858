"""Run a notebook's code in this process, which is quicker than a kernel."""

import ast
from dataclasses import dataclass

from sirpaper import plots
from sirpaper_tools import notebooks

STORED = {name: notebooks.load(notebooks.path(name)) for name in notebooks.NAMES}
# Settings of the sliders, a ticked scheme, and what JupyterLab and the report must both read.
READINGS = [
    ({"b": 0.3, "c": 0.6, "h": 0.05, "share": 0.2}, "nsfd", "(0.636, "),
    ({"b": 1.5, "c": 0.1, "h": 1, "share": 0.4}, "bohner", "earlier model (4): x = −1.2 at t = 1"),
    ({"b": 0.3, "c": 0.1, "h": 5, "share": 0.2}, "bohner", "none"),  # x₁ is exactly 0
    ({"b": 0.3, "c": 0, "h": 14.9, "share": 0.01}, "rk4", "none"),  # not until t = 74.5
    ({"b": 0.3, "c": 0.3, "h": 15, "share": 0.2}, "nsfd", "(0.000, 0.000, 1.000)"),
    ({"b": 0.3, "c": 0.31, "h": 15, "share": 0.2}, "nsfd", "(just above 0, 0.000, 1.000)"),
    ({"b": 1, "c": 1.01, "h": 15, "share": 0.99}, "nsfd", "(just above 0, "),  # α underflows
    ({"b": 0.3, "c": 0.6, "h": 1, "share": 1}, "nsfd", "(0.000, 0.000, 1.000)"),  # nobody to escape
]
# Parameters of `explore`, and what both must read with them.
READINGS_IN_ONES_OWN_UNIT = [
    ({"c": 0.1, "x0": 49_999, "y0": 1}, "y = 10,922 at t = 114 | (0; 0; 50,000)"),
    ({"c": 0.6, "x0": 49_999, "y0": 1}, "y = 1 at t = 0 | (49,994.4; 0; 5.6) | Euler: y = −0.8 at"),
    (
        {"c": 0.6, "x0": 0.999999, "y0": 1e-6},
        "y = 0.000001 at t = 0 | (0.9999944, 0.000, 0.0000056)",
    ),
]
# A small share, and what both must read with it and c = 0.6.
SMALL_READINGS = {
    0.0006: "y = 0.0006 at t = 0 | (0.9966, 0.000, 0.00335)",
    0.00056: "y = 0.00056 at t = 0 | (0.9969, 0.000, 0.00313)",
    0.0014: "y = 0.0014 at t = 0 | (0.9922, 0.000, 0.00781)",
}
ONLY_Z = {"b": 0.3, "c": 1, "h": 6, "share": 0.2}  # with these, RK4 takes only z below 0


@dataclass
class Ran:
    shown: list  # the text of what each code cell ends on
    names: dict
    figures: list  # those that a cell ends on

    @property
    def text(self):
        return " ".join(self.shown)


def execute(notebook, old="", new="", twice=False, **parameters):
    """With one piece of its code replaced, if `old` is given."""
    sources = ["".join(cell["source"]) for cell in notebooks.code_cells(notebook)]
    assert not old or sum(source.count(old) for source in sources) == 1
    names, shown, figures = {}, [], []
    for number, source in enumerate(sources):
        *body, last = ast.parse(source.replace(old, new) if old else source).body
        if isinstance(last, ast.Expr):
            last = ast.parse(f"_ = {ast.unparse(last)}").body[0]
        for _ in range(2 if twice else 1):
            names["_"] = None
            exec(compile(ast.Module([*body, last], []), f"cell {number + 1}", "exec"), names)
            shown.append(repr(names["_"]))
            if isinstance(names["_"], plots.Figure):
                figures.append(names["_"])
        if number == 0:
            names |= {name: value for name, value in parameters.items() if name in names}
    return Ran(shown, names, figures)
