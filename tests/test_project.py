"""What the README and the packaging say is so."""

import ast
import dataclasses
import doctest
import importlib
import inspect
import pydoc
import re
import shlex
import sys
import tomllib
import typing

import matplotlib as mpl
import pytest
import yaml
from packaging.requirements import Requirement
from project import OURS, ROOT, run, sirpaper

from sirpaper import lesson
from sirpaper_tools import catalogue, files, ledger, notebooks

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
README = (ROOT / "README.md").read_text()


def test_the_mathematics_needs_numpy_alone():
    program = (
        "import sys; before = set(sys.modules);"
        "from sirpaper import Model, bohner, continuous, nsfd, splitting, standard, varying;"
        "print(*{name.split('.')[0] for name in set(sys.modules) - before})"
    )
    loaded = set(run([sys.executable, "-c", program], ROOT).stdout.split())
    assert loaded - sys.stdlib_module_names == {"numpy", "sirpaper"}


def imported_by(package):
    """Each of our modules that a file of this package imports, with that file's name."""
    for file in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                names = (prefix + alias.name for alias in node.names)
                yield from ((file.name, name) for name in names if name.startswith("sirpaper"))


def test_imports_run_one_way():
    def users(package, pattern):
        return {file for file, name in imported_by(package) if re.match(pattern, name)}

    assert users("sirpaper", r"sirpaper[._]outbreak") == {"outbreak.py"}  # the documented ways in
    assert users("sirpaper", "sirpaper_tools") == {"__main__.py"}
    assert not users("sirpaper_outbreak", "sirpaper_tools")
    assert not users("sirpaper_tools", r"sirpaper[._]outbreak|sirpaper\b.*\._")
    assert users("sirpaper_tools", r"sirpaper\.contract")


def test_the_conda_environment_installs_the_project_with_jupyter():
    python, *named, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    project = PYPROJECT["project"]
    assert python == "python" + project["requires-python"].removeprefix(">")
    wanted = set(project["dependencies"]).union(*project["optional-dependencies"].values())
    from_conda = {line.replace("_", "-") for line in named}
    assert {Requirement(line).name for line in wanted - from_conda} == {"sphinx-mathjax-offline"}
    assert pip == {"pip": ["--editable ."]}


def test_the_lock_meets_every_requirement():
    locked = tomllib.loads((ROOT / "uv.lock").read_text())["package"]
    groups = [
        PYPROJECT["project"]["dependencies"],
        *PYPROJECT["project"]["optional-dependencies"].values(),
        *PYPROJECT["dependency-groups"].values(),
    ]
    for wanted in (
        Requirement(line) for group in groups for line in group if "sirpaper" not in line
    ):
        assert any(p["name"] == wanted.name and p["version"] in wanted.specifier for p in locked)


def test_the_readme_has_the_ledgers_count_and_every_notebook():
    stored = {name: notebooks.load(notebooks.path(name)) for name in notebooks.NAMES}
    assert ledger.tally(ledger.collect(stored)) in README
    assert all(f"notebooks/{name}.ipynb" in README for name in stored if catalogue.is_ours(name))
    for printed, computed in ledger.numbers(stored).values():
        assert re.search(f"{re.escape(printed)}.*{computed}", README[:1500])


def test_links_in_the_docs_lead_somewhere():
    for page in (ROOT / "README.md", ROOT / "CONTRIBUTING.md", *(ROOT / "docs").glob("*.md")):
        for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor and target.suffix == ".md":
                text = re.sub("['/]", "", target.read_text().lower())  # as anchors drop these
                headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
                assert anchor.replace("-", " ") in headings, f"{page.name}: {path}#{anchor}"


@pytest.mark.parametrize("page", ["README.md", "docs/library.md"])
def test_an_example_prints_what_it_says(page, capsys):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    code = "\n".join(example for example in examples if "print(" in example)
    assert code
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)", code, re.M)


def test_the_readmes_own_counts_command_runs_as_written(tmp_path):
    command = re.search(r"^sirpaper (run outbreak(?:.*\\\n)*.*)", README, re.MULTILINE)[1]
    result = sirpaper(*shlex.split(command.replace("\\\n", "")), "-o", tmp_path, cwd=ROOT)
    assert (result.returncode, result.stderr) == (0, "")
    low, high = re.search(r"R0 = \S+, 95% interval (\S+) to (\S+)", result.stdout).groups()
    assert float(low) < 0.36 / 0.12 < float(high)
    assert re.search("The removed give c = 0.1", result.stdout)
    assert "ratio_pooled" in (tmp_path / "figures/outbreak_rates.csv").read_text()


@pytest.mark.parametrize(
    "name", ["bohner", "continuous", "nsfd", "outbreak", "splitting", "standard", "varying"]
)
def test_every_public_function_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = importlib.import_module(f"sirpaper.{name}")
    for function in (getattr(module, each) for each in module.__all__ if each.islower()):
        assert_examples_hold(function)
        assert "_SupportsArray" not in str(inspect.signature(function))


def classes_that_users_make_or_get():
    """Those that a public module lists, and those that its functions return."""
    kinds = set()
    for name in ("", ".lesson", ".outbreak", ".plots"):
        module = importlib.import_module(f"sirpaper{name}")
        for thing in (getattr(module, each) for each in module.__all__):
            result = (
                typing.get_type_hints(thing).get("return") if inspect.isfunction(thing) else thing
            )
            kinds |= set(filter(inspect.isclass, [result, *typing.get_args(result)]))
    ours = [kind for kind in kinds if kind.__module__.startswith("sirpaper")]
    return sorted((kind for kind in ours if not issubclass(kind, Warning)), key=str)


def test_the_list_of_classes_has_those_that_only_a_function_gives():
    names = {kind.__name__ for kind in classes_that_users_make_or_get()}
    assert names >= {"Counts", "Curve", "Fit", "Panel", "Rates", "Start", "State", "Textbook"}


@pytest.mark.parametrize("kind", classes_that_users_make_or_get())
def test_every_class_names_its_attributes_and_has_an_example_that_runs(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_examples_hold(kind)
    prose = kind.__doc__.partition("Examples")[0]
    for field in dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ():
        assert re.search(rf"\b{field.name}\b", prose), field.name


def test_help_on_lesson_lists_what_the_notebooks_call():
    shown = pydoc.render_doc(lesson, renderer=pydoc.plaintext)
    code = " ".join(file.read_text() for file in map(notebooks.path, OURS))
    assert all(
        re.search(rf"^ +(class )?{name}\b", shown, re.M)
        for name in set(re.findall(r"lesson\.(\w+)", code))
    )


def assert_examples_hold(thing):
    names = vars(sys.modules[thing.__module__]).copy()
    examples = doctest.DocTestParser().get_doctest(thing.__doc__, names, thing.__name__, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed, thing


def test_the_recipes_in_the_docs_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mpl.use("agg")
    (tmp_path / "figures").symlink_to(ROOT / "figures")
    names = {}  # a recipe may go on from the one before
    for recipe in re.findall(r"```python\n(.*?)```", (ROOT / "docs/figures.md").read_text(), re.S):
        exec(recipe, names)
    assert len(list(tmp_path.glob("*.svg"))) == 4


def test_finders_files_are_never_published(tmp_path):
    (tmp_path / ".DS_Store").touch()
    assert not files.read_folder(tmp_path)
