"""Installing from the index that pip or uv is set to use. `.ci/mirror` does it with real wheels."""

import os
import shlex
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import mirror
import pytest
from project import ROOT, run

ADDRESS = "https://me:hunter2@mirror.example/token/simple"
MIRROR = {"index-url": ADDRESS}


@pytest.fixture
def unset(monkeypatch, tmp_path):
    """No setting of this machine's."""
    for name in [name for name in os.environ if name.startswith(("PIP_", "UV_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    return monkeypatch


@pytest.mark.parametrize(
    ("pip", "uv", "variables", "options"),
    [
        ({}, {}, {}, []),
        ({"find-links": "/extra"}, {}, {}, []),
        (
            MIRROR | {"cert": "ca.pem"},
            {"extra-index-url": "https://other.example"},
            {"UV_DEFAULT_INDEX": ADDRESS, "SSL_CERT_FILE": "ca.pem"},
            [],
        ),
        ({"no-index": "1", "find-links": "/a\n/b"}, {}, {"UV_FIND_LINKS": "/a,/b"}, ["--no-index"]),
        ({}, MIRROR, {"PIP_INDEX_URL": ADDRESS}, []),
        ({"index-url": "https://other.example"}, MIRROR, {}, []),
    ],
)
def test_each_tool_learns_what_only_the_other_was_told(pip, uv, variables, options):
    assert mirror.shared(pip, uv) == (variables, options)


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ('index-url = "{}"', MIRROR),
        ('[pip]\nindex-url = "{}"', MIRROR),
        ('[[index]]\nurl = "{}"\ndefault = true', MIRROR),
        ('[[index]]\nurl = "{}"', {"extra-index-url": ADDRESS}),
        ('no-index = true\nfind-links = ["/a"]', {"no-index": "True", "find-links": "/a"}),
    ],
)
def test_uvs_index_is_found_in_its_file_and_its_variable_wins(unset, tmp_path, text, settings):
    (tmp_path / "uv").mkdir()
    (tmp_path / "uv/uv.toml").write_text(text.format(ADDRESS))
    assert settings.items() <= mirror.uv_settings().items()
    unset.setenv("UV_DEFAULT_INDEX", "ours=https://other.example/simple")
    assert mirror.uv_settings()["index-url"] == "https://other.example/simple"


def test_uvs_files_are_taken_in_uvs_order(unset, tmp_path):
    def index_after_writing(file, text='index-url = "{}"'):
        (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / file).write_text(text.format(file))
        return mirror.uv_settings().get("index-url")

    (tmp_path / "work/clone").mkdir(parents=True)
    unset.chdir(tmp_path / "work/clone")
    unset.setenv("XDG_CONFIG_DIRS", f"{tmp_path}/first:{tmp_path}/second")
    for file in ("second/uv/uv.toml", "first/uv/uv.toml", "uv/uv.toml", "work/uv.toml"):
        assert index_after_writing(file) == file
    project = "work/clone/pyproject.toml"
    assert index_after_writing(project, "[tool.ruff]") == "work/uv.toml"
    assert index_after_writing(project, "name = {{ a.template }}") == "work/uv.toml"
    explicit = '[[tool.uv.index]]\nurl = "{}"\nexplicit = true'
    assert index_after_writing(project, explicit) == "uv/uv.toml"
    assert "extra-index-url" not in mirror.uv_settings()
    assert index_after_writing(project, '[tool.uv]\nindex-url = "{}"') == project
    assert index_after_writing("work/clone/uv.toml") == "work/clone/uv.toml"
    unset.setenv("UV_NO_CONFIG", "1")
    assert mirror.uv_settings() == {}
    unset.delenv("UV_NO_CONFIG")
    unset.setenv("UV_CONFIG_FILE", str(tmp_path / "named.toml"))
    assert index_after_writing("named.toml", "offline = true") is None


def test_no_part_of_the_address_is_left_in_a_message():
    words = f"fetch `{ADDRESS}/uv/` failed; host='mirror.example', retrying /token/simple/uv/"
    shown = mirror.without_addresses(words, MIRROR)
    assert shown == "fetch `<index>` failed; host='<index>', retrying <index>/uv/"


def test_the_first_make_asks_the_mirror_and_keeps_its_address_to_itself(project, unset):
    asked = []

    class Broken(BaseHTTPRequestHandler):
        def do_GET(self):  # hangs up, which makes pip name the address
            asked.append(self.path)

    with HTTPServer(("127.0.0.1", 0), Broken) as server:
        Thread(target=server.serve_forever).start()
        address = f"http://me:hunter2@127.0.0.1:{server.server_port}/token/simple"
        command = ["make", "begin", "ENVIRONMENT=locked", f"PYTHON={shlex.quote(sys.executable)}"]
        result = run(command, project.root, UV_DEFAULT_INDEX=address, PIP_RETRIES="1", no_proxy="*")
        server.shutdown()
    assert set(asked) == {"/token/simple/uv/"}
    assert "<index>" in result.stderr and "the installation failed" in result.stderr
    assert not any(part in result.stdout + result.stderr for part in ("hunter2", "127.0", "token"))
    assert (project.root / "uv.lock").read_bytes() == (ROOT / "uv.lock").read_bytes()
