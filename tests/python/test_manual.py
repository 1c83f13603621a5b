"""The manual's links, paths and code, held to the checkout."""

import re
import textwrap

import pytest
from support import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
FOLDERS = "apps|docs|examples|gen|include|kernels|templates|tests|tools"
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.M | re.S)


def prose(page):
    return FENCED.sub("", page.read_text())


def anchors(page):
    """As GitHub makes them of headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each relative link."""
    for target in re.findall(r"\]\(([^):]+)\)", prose(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def test_links_and_anchors_resolve():
    found = [(page.name, *link) for page in PAGES for link in links(page)]
    assert any(anchor for _, _, anchor in found)
    assert not [
        (name, path, anchor)
        for name, path, anchor in found
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]


def test_every_page_and_picture_is_linked_from_another():
    linked = {path for page in PAGES for path, _ in links(page) if path != page}
    assert {*PAGES, *ROOT.glob("docs/*")} - linked <= {ROOT / "README.md"}


def test_the_paths_that_are_named_exist():
    """NAME stands for any name."""
    path = re.compile(rf"(?<![\w/.-])(?:{FOLDERS})/[\w/.*-]*")
    named = {name.rstrip("./") for page in PAGES for name in path.findall(page.read_text())}
    assert named
    assert not [name for name in named if not any(ROOT.glob(name.replace("NAME", "*")))]


def test_the_diagram_has_every_package_of_the_generator():
    page = (ROOT / "docs/architecture.md").read_text()
    packages = {f"gen/{path.parent.name}/" for path in ROOT.glob("gen/*/__init__.py")}
    assert packages
    assert not [package for package in packages if package not in page]


EXAMPLES = {"c": "examples/*.c", "cpp": "examples/**/*.[ch]pp"}
SNIPPETS = [
    pytest.param(language, code, id=f"{page.name}-{index}")
    for page in PAGES
    for index, (language, code) in enumerate(FENCED.findall(page.read_text()))
    if language in EXAMPLES
]


@pytest.mark.parametrize("language, code", SNIPPETS)
def test_code_is_quoted_from_an_example(language, code):
    sources = "".join(path.read_text() for path in ROOT.glob(EXAMPLES[language]))
    assert any(textwrap.indent(code, " " * depth) in sources for depth in (0, 4, 8))
