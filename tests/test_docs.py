"""The manual's examples run, its links and index are complete, and its generated tables are in place."""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from rainbow_tui.cli.main import COMMANDS
from tests.commands import rainbow

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
INDEX = DOCS / "README.md"
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted(DOCS.rglob("*.md"))]
GENERATED = {
    "evidence/performance.md": "figures",
    "evidence/simulations.md": (
        "maxima totals minima real classical durations size coverage growth steadiness regions gain"
    ),
    "evidence/validation.md": "references floods regions",
}
"""The sections of each page that the scripts and the benchmark write."""


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def commands(page):
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    words = [shlex.split(line, comments=True) for line in lines if re.match(r"rainbow [a-z]", line)]
    return [arguments[1:] for arguments in words if arguments[1] in COMMANDS]


def pages(wanted):
    chosen = [page for page in PAGES if wanted(page)]
    return pytest.mark.parametrize("page", chosen, ids=[str(page.relative_to(ROOT)) for page in chosen])


@pytest.mark.slow
@pages(commands)
def test_commands_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for arguments in commands(page):
        outcome = rainbow(*arguments)
        assert outcome.status == 0, (arguments, outcome.err)


@pages(lambda page: blocks(page, "python"))
def test_python_examples_give_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "python")), {}, page.name, None, 0)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted and not result.failed


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Return the path and the anchor of each link to a local file."""
    return re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))


def linked_files(page):
    return {(page.parent / path).resolve() for path, _ in links(page)}


@pages(lambda page: True)
def test_links_lead_somewhere(page):
    for path, anchor in links(page):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_index_links_every_page():
    assert {page.resolve() for page in DOCS.rglob("*.md") if page != INDEX} - linked_files(INDEX) == set()


def test_every_screenshot_is_used():
    used = set().union(*map(linked_files, PAGES))
    assert {image.resolve() for image in (ROOT / "screenshots").glob("*.png")} - used == set()


@pytest.mark.parametrize("page", GENERATED)
def test_each_generated_section_is_marked_once(page):
    markers = re.findall(r"<!-- (\S+) -->", (DOCS / page).read_text(encoding="utf-8"))
    assert markers == [marker for name in GENERATED[page].split() for marker in (name, f"/{name}")]


@pytest.mark.slow
def test_the_validation_table_is_current():
    script = "import validate; print(validate.table())"
    table = subprocess.check_output(
        [sys.executable, "-X", "utf8", "-c", script], cwd=ROOT / "scripts", encoding="utf-8"
    )
    assert table in (DOCS / "evidence" / "validation.md").read_text(encoding="utf-8")
    assert "MISS" not in table
