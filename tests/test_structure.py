"""The promises to users, and the shape of the code."""

import ast
import re
import subprocess
import sys
from functools import cache

import pytest

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.cli.template import KINDS
from pvvalue_xl.regenerate import KINDS as REGENERATED
from pvvalue_xl.workbook.templates import TEMPLATES
from tests.support import ROOT
from tools import surface

# Each may import only those on earlier lines.
LAYERS = [
    {"errors", "version", "libreoffice", "core", "flags", "formula", "untyped"},
    {"files", "clock"},
    {"spelling"},
    {"tables"},
    {"reference"},
    {"inputs"},
    {"meters"},
    {"appraisal"},
    {"finance", "bills", "market_evidence", "services"},
    {"appraisal_result"},
    {"functions", "report"},
    {"workbook"},
    {"batch", "addin"},
    {"regenerate"},
    {"app"},
    {"cli", "__init__"},
    {"__main__"},
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


@cache
def import_statements():
    """By the name of the module that holds them."""
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): [
            node
            for node in ast.walk(ast.parse(path.read_bytes()))
            if isinstance(node, ast.Import | ast.ImportFrom)
        ]
        for path in (ROOT / "pvvalue_xl").rglob("*.py")
    }


def imports():
    """Pairs of a part of the package, and a module that it imports."""
    for name, statements in import_statements().items():
        part = name.split(".")[1]
        for node in statements:
            if isinstance(node, ast.ImportFrom):
                yield from ((part, f"{node.module}.{alias.name}") for alias in node.names)
            else:
                yield from ((part, alias.name) for alias in node.names)


def test_nothing_public_disappears_or_changes():
    now, promised = surface.lines(), surface.recorded()
    assert sorted(promised - now) == []
    assert sorted(now - promised) == [], "if these are meant to be public: python -m tools.surface"


def test_imports_point_inward():
    pairs = {(part, m.split(".")[1]) for part, m in imports() if m.startswith("pvvalue_xl.")}
    assert [(a, b) for a, b in pairs if a != b and LEVEL[b] >= LEVEL[a]] == []


def test_the_core_is_only_arithmetic_and_only_the_command_reaches_the_network():
    used = {module.split(".")[0] for part, module in imports() if part == "core"}
    assert used <= {
        "numpy",
        "pvvalue_xl",
        "dataclasses",
        "typing",
        "collections",
        "functools",
        "datetime",
    }
    callers = {part for part, module in imports() if module.startswith("pvvalue_xl.services")}
    assert callers == {"services", "cli", "app"}


def test_an_answer_loads_no_heavy_package():
    code = (
        "import sys, atexit; from pvvalue_xl.cli import main; atexit.register(lambda: print("
        "sys.modules.keys() & {'openpyxl', 'xlwings', 'scipy', 'urllib.request'}, file=sys.stderr))"
        "; main(['appraise', '--zip=85004', '--size-w=5000'])"
    )
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
        == "set()\n"
    )


def test_an_appraisal_loads_neither_bills_nor_finance():
    code = (
        "import sys, pvvalue_xl as pv; from pvvalue_xl.cli import pvvalue; "
        "pv.appraise(zip=85004, size_w=5000, gross_cost=9000).purchase(); "
        "pvvalue(['appraise', '--zip=85004', '--size-w=5000'], standalone_mode=False); "
        "print({name.split('.')[1] for name in sys.modules if name.startswith('pvvalue_xl.')})"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    parts = {"appraisal", "bills", "finance", "meters"}
    assert set(ast.literal_eval(loaded.splitlines()[-1])) & parts == {"appraisal"}


def test_only_the_clock_asks_what_day_it_is():
    sources = [*(ROOT / "pvvalue_xl").rglob("*.py"), *(ROOT / "tests").rglob("*.py")]
    asks = re.compile(r"date(time)?\.(today|now)\(")
    assert [path.name for path in sources if asks.search(path.read_text("utf-8"))] == ["clock.py"]


def test_a_column_cannot_be_changed_in_place():
    used = valuation.value({"zip": [85004, 2139], "size_w": [5000, 6000]}).used
    for column in (used.entered.size_w.values, used.price.utility_rate):
        with pytest.raises(ValueError, match="read-only"):
            column[0] = 1


def test_every_template_is_offered_and_can_be_regenerated():
    assert set(KINDS) == set(TEMPLATES) <= set(REGENERATED)


def test_no_two_modules_import_each_other():
    edges = {}
    for name, statements in import_statements().items():
        nodes = [node for node in statements if isinstance(node, ast.ImportFrom)]
        edges[name] = {
            m for n in nodes for a in n.names for m in (n.module, f"{n.module}.{a.name}")
        }
    assert [(a, b) for a in edges for b in edges[a] if a in edges.get(b, ())] == []
