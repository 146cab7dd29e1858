"""The package index that pip or uv is set to use. Neither of them reads the other's settings.

Its address may hold a password, so it travels in the environment alone, and is never shown.
"""

import ast
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

# Each tool's settings, under pip's names.
Settings = dict[str, str]
Table = dict[str, Any]  # as a file of TOML holds it

ADDRESSES = ("index-url", "extra-index-url", "find-links")
UV_VARIABLES = {
    "UV_INDEX_URL": "index-url",
    "UV_DEFAULT_INDEX": "index-url",
    "UV_EXTRA_INDEX_URL": "extra-index-url",
    "UV_INDEX": "extra-index-url",
    "UV_FIND_LINKS": "find-links",
}
PIP_TO_UV = {
    "index-url": "UV_DEFAULT_INDEX",
    "cert": "SSL_CERT_FILE",
    "client-cert": "SSL_CLIENT_CERT",
    "trusted-host": "UV_INSECURE_HOST",
}


def pip_settings() -> Settings:
    """What `pip install` would go by, from its files and its variables."""
    command = [sys.executable, "-m", "pip", "config", "list"]
    listing = subprocess.run(command, capture_output=True, text=True).stdout
    settings = {}
    for section in ("global", "install", ":env:"):  # the last one wins
        for name, text in re.findall(rf"^{section}\.([\w-]+)=(.*)", listing, re.MULTILINE):
            settings[name] = ast.literal_eval(text).strip()
    return settings


def uv_settings() -> Settings:
    """What `uv pip install` would go by, likewise."""
    settings: Settings = {}
    for table in _uv_tables():  # the last one wins
        settings |= _in_uv_table(table)
    for variable, name in UV_VARIABLES.items():
        if addresses := os.environ.get(variable, "").replace(",", " ").split():
            settings[name] = " ".join(re.sub(r"^[\w-]+=", "", each) for each in addresses)
    return settings


def _uv_tables() -> list[Table]:
    """The system's, the user's and the project's, by uv's page "Configuration files"."""
    if named := os.environ.get("UV_CONFIG_FILE"):
        return [_first_table([Path(named)])]
    if _is_on(os.environ.get("UV_NO_CONFIG", "")):
        return []
    system = [*(os.environ.get("XDG_CONFIG_DIRS") or "/etc/xdg").split(":"), "/etc"]
    user = os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config"
    project = [Path.cwd(), *Path.cwd().parents]
    return [
        _first_table([Path(folder, "uv/uv.toml") for folder in system]),
        _first_table([Path(user, "uv/uv.toml")]),
        _first_table([each / name for each in project for name in ("uv.toml", "pyproject.toml")]),
    ]


def _first_table(files: list[Path]) -> Table:
    """A pyproject.toml counts only if it has the table [tool.uv]."""
    for file in filter(Path.is_file, files):
        try:
            table = tomllib.loads(file.read_text(encoding="utf-8-sig"))
        except ValueError as error:
            if file.name == "pyproject.toml":  # another project's, which uv passes over too
                continue
            sys.exit(f"sirpaper: {file} is not TOML: {error}")
        if file.name != "pyproject.toml":
            return table
        if "uv" in table.get("tool", {}):
            return dict(table["tool"]["uv"])
    return {}


def _in_uv_table(table: Table) -> Settings:
    settings = {}
    for index in table.get("index", []):
        if not index.get("explicit"):  # or it serves only the packages that name it
            settings["index-url" if index.get("default") else "extra-index-url"] = index["url"]
    for name, value in (table | table.get("pip", {})).items():
        if name in (*ADDRESSES, "no-index"):
            settings[name] = " ".join(value) if isinstance(value, list) else str(value)
    return settings


def _is_on(switch: str) -> bool:
    return switch.lower() in ("1", "true", "yes", "on")


def _has_no_index(settings: Settings) -> bool:
    return _is_on(settings.get("no-index", ""))


def _has_mirror(settings: Settings) -> bool:
    return "index-url" in settings or _has_no_index(settings)


def shared(pip: Settings, uv: Settings) -> tuple[dict[str, str], list[str]]:
    """The variables that tell one tool what only the other was told, and options for uv."""
    if not _has_mirror(pip):
        return {f"PIP_{name.upper().replace('-', '_')}": uv[name] for name in uv}, []
    if _has_mirror(uv):
        return {}, []
    if _has_no_index(pip):  # a folder of wheels
        return {"UV_FIND_LINKS": ",".join(pip.get("find-links", "").split())}, ["--no-index"]
    return {PIP_TO_UV[name]: pip[name] for name in PIP_TO_UV if name in pip}, []


def without_addresses(text: str, *tools: Settings) -> str:
    """A tool's words, less every URL and every part of an address in these settings."""
    text = re.sub(r"\w+://[^\s'\"`)]+", "<index>", text)
    addresses = " ".join(settings.get(name, "") for settings in tools for name in ADDRESSES)
    for url in map(urlsplit, addresses.split()):
        for part in (url.netloc, url.hostname, url.password, url.path.rstrip("/")):
            if part:
                text = text.replace(part, "<index>")
    return text
