"""Install uv, or with it a group of the locked packages. The Python of uv's environment runs this.

`uv sync` would download from the addresses in the lock, which a mirror's users cannot reach.
"""

import argparse
import os
import subprocess
import sys
import venv
from pathlib import Path

import mirror

UV = str(Path(sys.executable).with_name("uv"))


class Installer:
    """pip and uv, pointed at the same index."""

    def __init__(self) -> None:
        self.settings = mirror.pip_settings(), mirror.uv_settings()
        variables, self.index_options = mirror.shared(*self.settings)
        self.environment = os.environ | variables

    def run(self, *command: str, given: str = "") -> str:
        done = subprocess.run(
            command, input=given, env=self.environment, capture_output=True, text=True
        )
        if done.returncode:
            sys.exit(
                f"{mirror.without_addresses(done.stderr.strip(), *self.settings)}\n"
                "sirpaper: the installation failed. It uses the package index that uv or pip is "
                "set to use, whose address is left out above."
            )
        return done.stdout

    def uv(self, version: str) -> None:
        pip = [sys.executable, "-m", "pip", "--quiet", "--no-input", "--disable-pip-version-check"]
        self.run(*pip, "install", f"uv=={version}")

    def group(self, name: str, folder: Path, without: str) -> None:
        if not (folder / "bin/python").exists():
            venv.create(folder, symlinks=True)
        try:
            Path(self.run(UV, "cache", "dir").strip()).mkdir(parents=True, exist_ok=True)
        except OSError:  # uv would stop at a cache that it cannot use
            self.environment["UV_NO_CACHE"] = "1"

        export = [UV, "export", "--frozen", "--python", str(folder), "--no-emit-project"]
        if without:
            export += ["--no-emit-package", without]
        locked = self.run(*export, "--group", name)
        install = [UV, "pip", "install", "--quiet", "--python", str(folder), *self.index_options]
        self.run(*install, "--require-hashes", "--no-deps", "--requirements", "-", given=locked)
        # Then the project, and whatever pyproject.toml asks for that the lock does not have yet.
        self.run(*install, "--editable", ".", "--group", name, "--excludes", "-", given=without)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    jobs = parser.add_subparsers(dest="job", required=True)
    jobs.add_parser("uv").add_argument("version")
    group = jobs.add_parser("group")
    group.add_argument("name")
    group.add_argument("folder", type=Path)
    group.add_argument("--without", default="", metavar="PACKAGE")
    arguments = parser.parse_args()
    if arguments.job == "uv":
        Installer().uv(arguments.version)
    else:
        Installer().group(arguments.name, arguments.folder, arguments.without)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
