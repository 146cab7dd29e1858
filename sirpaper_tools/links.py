"""What a notebook links to, made to work on its page: its images, and other notebooks."""

import html
import mimetypes
import re
from base64 import b64encode
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path, PurePosixPath
from urllib.parse import quote, unquote

# Addresses with no scheme and no host.
IMAGE = re.compile(r"""(<img\b[^>]*?\ssrc=)(["'])(?![\w+.-]+:|//)(.+?)\2""")
NOTEBOOK = re.compile(r"""(<a\b[^>]*?\shref=)(["'])(?![\w+.-]+:|//)([^"'#]+)\.ipynb(#.*?)?\2""")
# cells.j2 writes this for "attachment:", at which nbconvert's Markdown may stop.
ATTACHED = "SirpaperAttachment"


def images(cells: str, folders: Sequence[Path], upcoming: Mapping[Path, bytes]) -> dict[str, str]:
    """Each image that these cells show, as a data URL. `upcoming` files are yet to be written.

    nbconvert's own embed_images looks only below the file that it converts, and ours is a copy.
    """
    found = {}
    for _, _, address in IMAGE.findall(cells):
        name = unquote(html.unescape(address).partition("?")[0])
        for file in ((folder / name).resolve() for folder in folders):
            kind = mimetypes.guess_type(file.name)[0] or ""
            if kind.startswith("image/") and (file in upcoming or file.is_file()):
                content = upcoming[file] if file in upcoming else file.read_bytes()
                found[address] = f"data:{kind};base64,{b64encode(content).decode()}"
                break  # the first folder that has it wins
    return found


def with_images(cells: str, found: Mapping[str, str]) -> str:
    def source(tag: re.Match[str]) -> str:
        start, mark, address = tag.groups()
        return f"{start}{mark}{found.get(address, address)}{mark}"

    return IMAGE.sub(source, cells)


def with_attachments(prose: str, attachments: Mapping[str, Mapping[str, str]]) -> str:
    """cells.j2's filter for the images that were pasted into a cell."""
    found, pasted = {}, {ATTACHED + unquote(name): forms for name, forms in attachments.items()}
    for _, _, address in IMAGE.findall(prose):
        for kind, content in pasted.get(unquote(html.unescape(address)), {}).items():
            found[address] = html.escape(f"data:{kind};base64,{content}")
    return with_images(prose, found).replace(ATTACHED, "attachment:")


def to_pages(cells: str, pages: Collection[str]) -> str:
    """Point links between notebooks at their pages, or at the front if they were not run."""

    def target(link: re.Match[str]) -> str:
        start, mark, address, heading = link.groups("")
        name = PurePosixPath(unquote(html.unescape(address))).name
        page = f"{quote(name)}.html{heading}" if name in pages else "index.html"
        return f"{start}{mark}{page}{mark}"

    return NOTEBOOK.sub(target, cells)
