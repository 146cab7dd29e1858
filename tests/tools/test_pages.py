"""The chapters of the report, as files."""

import io
import re
from base64 import b64decode

import pytest
from matplotlib.image import imread
from project import OURS


@pytest.fixture
def report(first_build):
    return first_build[0].root / "build/report"


@pytest.fixture
def pages(report):
    """Each chapter's own text, without the contents beside it."""
    texts = {name: (report / f"{name}.html").read_text() for name in OURS}
    return {name: text.partition("<main>")[2] for name, text in texts.items()}


def test_no_picture_has_ink_at_its_edge(pages):
    for name, page in pages.items():
        pictures = re.findall(r'data:image/png;base64,([^"]+)', page)
        assert pictures
        for picture in pictures:
            pixels = imread(io.BytesIO(b64decode(picture)))
            assert pixels[[0, -1]].min() == pixels[:, [0, -1]].min() == 1, name


def test_a_link_leads_to_its_section(pages):
    corrections = pages["start"].partition("in four places")[2].partition("</ul>")[0]
    assert corrections.count(".html#") == 4
    assert re.search(r'#[^"]+">Here is why', pages["explore"])


def test_a_chapter_links_its_figures_files_and_says_how_to_run_it(report, pages):
    linked = re.findall(r'href="(\w+\.(?:pdf|csv))"', "".join(pages.values()))
    made = [file.name for file in report.iterdir() if file.suffix in (".pdf", ".csv")]
    assert "long_term_map.csv" in linked
    assert set(linked) <= set(made)
    for name in set(pages) - {"explore"}:
        assert pages[name].count("<picture>") == pages[name].count("<figcaption>")
    assert all(page.count("<code>make lab</code>") == 1 for page in pages.values())
