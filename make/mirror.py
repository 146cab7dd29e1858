"""The package index that pip or uv is set to use. Neither of them reads the other's settings.

Its address may hold a password, so it travels in the environment alone, and is never shown.
"""

import ast
import os
import re
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import urlsplit

UV_VARIABLES = ("UV_DEFAULT_INDEX", "UV_INDEX_URL", "UV_INDEX")
PIP_TO_UV = {
    "index-url": "UV_DEFAULT_INDEX",
    "cert": "SSL_CERT_FILE",
    "client-cert": "SSL_CLIENT_CERT",
    "trusted-host": "UV_INSECURE_HOST",
}


def pip_settings() -> dict[str, str]:
    """What `pip install` would go by, from its files and its variables."""
    command = [sys.executable, "-m", "pip", "config", "list"]
    listing = subprocess.run(command, capture_output=True, text=True).stdout
    settings = {}
    for section in ("global", "install", ":env:"):  # the last one wins
        for name, text in re.findall(rf"^{section}\.([\w-]+)=(.*)", listing, re.MULTILINE):
            settings[name] = ast.literal_eval(text).strip()
    return settings


def uv_index() -> str:
    """The first index in uv's variables or files, if they name one."""
    for variable in UV_VARIABLES:
        if indexes := os.environ.get(variable, "").split():
            return re.sub(r"^[\w-]+=", "", indexes[0])  # it may be NAME=ADDRESS
    users = Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "uv/uv.toml")
    files = [Path(os.environ.get("UV_CONFIG_FILE", "uv.toml")), users, Path("/etc/uv/uv.toml")]
    for file in filter(Path.is_file, files):
        try:
            settings = tomllib.loads(file.read_text(encoding="utf-8"))
        except ValueError as error:
            sys.exit(f"sirpaper: {file} is not TOML: {error}")
        for table in (settings.get("pip", {}), settings):
            addresses = [table.get("index-url"), *(each["url"] for each in table.get("index", []))]
            for address in filter(None, addresses):
                return str(address)
    return ""


def shared(pip: dict[str, str], uv: str) -> tuple[dict[str, str], list[str]]:
    """The variables that tell each tool what only the other was told, and options for uv."""
    no_index = pip.get("no-index", "").lower() in ("1", "true", "yes", "on")
    if uv:
        return ({} if no_index or "index-url" in pip else {"PIP_INDEX_URL": uv}), []
    if no_index:  # a folder of wheels
        return {"UV_FIND_LINKS": ",".join(pip.get("find-links", "").split())}, ["--no-index"]
    if "index-url" in pip:
        return {PIP_TO_UV[name]: pip[name] for name in PIP_TO_UV if name in pip}, []
    return {}, []


def without_addresses(text: str, addresses: Iterable[str]) -> str:
    """A tool's words, less every URL and every part of these addresses."""
    text = re.sub(r"\w+://[^\s'\"`)]+", "<index>", text)
    for address in addresses:
        url = urlsplit(address)
        for part in (url.netloc, url.hostname, url.password, url.path.rstrip("/")):
            if part:
                text = text.replace(part, "<index>")
    return text
