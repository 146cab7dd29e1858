"""What a notebook's code does with its parameters, found without running it."""

import ast
import symtable
from collections.abc import Mapping, Set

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
    functions: dict[str, set[str]] = {}  # the names that each will read when it is called
    for cell in notebooks.tagged(notebook, "parameters"):
        for statement in _parsed(cell).body:
            code = ast.unparse(statement)
            scope = symtable.symtable(code, "cell", "exec")
            assigned = {each.get_name() for each in scope.get_symbols() if each.is_assigned()}
            if assigned and assigned <= given:
                continue  # its result is replaced too
            read = _read_in(scope)
            if _leaves_functions_for_later(statement):
                functions |= dict.fromkeys(assigned, _read_within(scope))
            else:
                read |= _read_within(scope)
            if used := _through_calls(read, functions) & given:
                return code.splitlines()[0], min(used)
    return None


def _through_calls(read: set[str], functions: Mapping[str, set[str]]) -> set[str]:
    """These names, and those that the functions among them read in turn."""
    wider = read.union(*(functions[name] for name in read if name in functions))
    return read if wider == read else _through_calls(wider, functions)


def _parsed(cell: Cell) -> ast.Module:
    from IPython.core.inputtransformer2 import TransformerManager  # here, since it is slow to load

    python = TransformerManager().transform_cell("".join(cell["source"]))  # with no %magic
    try:
        return ast.parse(python)
    except SyntaxError:
        return ast.parse("")  # the run will say what is wrong with it


def _leaves_functions_for_later(node: ast.AST) -> bool:
    """Whether any functions in this code are only defined, as in a dict of lambdas, and not run."""
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        return True
    if isinstance(node, ast.Call | ast.comprehension | ast.ClassDef):
        return False
    return all(_leaves_functions_for_later(child) for child in ast.iter_child_nodes(node))


def _read_in(scope: symtable.SymbolTable) -> set[str]:
    symbols = scope.get_symbols()
    return {each.get_name() for each in symbols if each.is_referenced() and each.is_global()}


def _read_within(scope: symtable.SymbolTable) -> set[str]:
    """The notebook's variables that the functions and comprehensions in this scope read."""
    names = set()
    for inner in scope.get_children():
        names |= _read_in(inner) | _read_within(inner)
    return names
