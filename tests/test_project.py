"""What the README and the packaging say is so."""

import re
import sys
import tomllib

import yaml
from packaging.requirements import Requirement
from project import ROOT, run

from sirpaper.artifact import ledger, notebooks

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
README = (ROOT / "README.md").read_text()


def test_the_mathematics_needs_numpy_alone():
    program = (
        "import sys; before = set(sys.modules);"
        "from sirpaper import Model, bohner, continuous, nsfd, standard, varying;"
        "print(*{name.split('.')[0] for name in set(sys.modules) - before})"
    )
    loaded = set(run([sys.executable, "-c", program], ROOT).stdout.split())
    assert loaded - sys.stdlib_module_names == {"numpy", "sirpaper"}


def test_the_conda_environment_installs_the_project_with_jupyter():
    python, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert python == "python" + PYPROJECT["project"]["requires-python"]
    assert pip == {"pip": [".[lab]"]}
    lab = {Requirement(line).name for line in PYPROJECT["project"]["optional-dependencies"]["lab"]}
    assert lab == {"jupyterlab", "ipywidgets"}


def test_the_lock_meets_every_requirement():
    locked = tomllib.loads((ROOT / "uv.lock").read_text())["package"]
    groups = [
        PYPROJECT["project"]["dependencies"],
        *PYPROJECT["project"]["optional-dependencies"].values(),
        *PYPROJECT["dependency-groups"].values(),
    ]
    for wanted in (Requirement(line) for group in groups for line in group):
        assert any(p["name"] == wanted.name and p["version"] in wanted.specifier for p in locked)


def test_the_readme_has_the_ledgers_count_and_every_notebook():
    stored = {name: notebooks.load(name) for name in notebooks.names()}
    assert ledger.tally(ledger.collect(stored)) in README
    assert all(f"notebooks/{name}.ipynb" in README for name in stored)


def test_links_in_the_docs_lead_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_the_readmes_example_prints_what_it_says(capsys):
    (code,) = re.findall(r"```python\n(.*?)```", README, re.DOTALL)
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)", code, re.M)
