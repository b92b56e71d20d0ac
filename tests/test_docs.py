import re
import shlex
import shutil

import pytest

from tests.addin.test_calc import column_a
from tests.support import ROOT
from tools.write_docs import pages

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_generated_pages_are_current():
    stale = [path.name for path, text in pages().items() if path.read_text("utf-8") != text]
    assert not stale, "run: python -m tools.write_docs"


def test_every_console_example_runs(pvvalue, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    blocks = (
        block
        for page in PAGES
        for block in re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    )
    commands = [shlex.split(line) for block in blocks for line in block.splitlines()]
    assert len(commands) > 15
    for name, *arguments in commands:
        status, _, said = pvvalue(*arguments)
        assert (name, status) == ("pvvalue", 0), said


def test_every_whole_formula_gives_a_result(calc):
    formulas = {
        formula
        for page in PAGES
        for formula in re.findall(r'`(=[A-Z_(]+\("[^`]*\))`', page.read_text("utf-8"))
        if "A1" not in formula
    }
    results = column_a(calc, *formulas)
    assert (len(results) >= 5, None in results, "caught" in results) == (True, False, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
