"""What a notebook's code does with its parameters, found without running it."""

import ast
import symtable
from collections.abc import Set

from sirpaper_tools import notebooks
from sirpaper_tools.notebooks import Cell, Notebook


def handed_to_parameters(notebook: Notebook) -> set[str]:
    """The names that the notebook hands to `lesson.Parameters`."""
    names = set()
    for cell in notebooks.code_cells(notebook):
        for node in ast.walk(_parsed(cell)):
            if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("Parameters"):
                names |= {keyword.arg for keyword in node.keywords if keyword.arg}
    return names


def stale_line(notebook: Notebook, given: Set[str]) -> tuple[str, str] | None:
    """A line of the parameters cell that uses one of the given names, and that name.

    papermill sets the given values only after that cell, so the line would use the default.
    """
    if not given:
        return None
    stands_for = {name: name for name in given}  # and a function stands for a name that it reads
    for cell in notebooks.tagged(notebook, "parameters"):
        for statement in _parsed(cell).body:
            code = ast.unparse(statement)
            scope = symtable.symtable(code, "cell", "exec")
            assigned = {each.get_name() for each in scope.get_symbols() if each.is_assigned()}
            if assigned and assigned <= given:
                continue  # its result is replaced too
            read_now, read_within = _read_in(scope), _read_within(scope)
            if _defines_a_function(statement):  # its body runs only when it is called
                for name in read_within & stands_for.keys():
                    stands_for |= dict.fromkeys(assigned, stands_for[name])
            else:
                read_now |= read_within
            if used := read_now & stands_for.keys():
                return code.splitlines()[0], stands_for[min(used)]
    return None


def _parsed(cell: Cell) -> ast.Module:
    from IPython.core.inputtransformer2 import TransformerManager  # here, since it is slow to load

    python = TransformerManager().transform_cell("".join(cell["source"]))  # with no %magic
    try:
        return ast.parse(python)
    except SyntaxError:
        return ast.parse("")  # the run will say what is wrong with it


def _defines_a_function(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Assign | ast.AnnAssign):
        return isinstance(statement.value, ast.Lambda)
    return isinstance(statement, ast.FunctionDef)


def _read_in(scope: symtable.SymbolTable) -> set[str]:
    symbols = scope.get_symbols()
    return {each.get_name() for each in symbols if each.is_referenced() and each.is_global()}


def _read_within(scope: symtable.SymbolTable) -> set[str]:
    """The notebook's variables that the functions and comprehensions in this scope read."""
    names = set()
    for inner in scope.get_children():
        names |= _read_in(inner) | _read_within(inner)
    return names
