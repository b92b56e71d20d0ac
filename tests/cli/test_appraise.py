import json
import os
import subprocess
import sys

import pytest

from tests.support import PLAIN, ROOT

PLAIN_FLAGS = [f"--{name.replace('_', '-')}={value}" for name, value in PLAIN.items()]


def test_prints_the_range_the_sources_and_the_flags(pvvalue):
    status, out, err = pvvalue("appraise", *PLAIN_FLAGS, "--ownership", "lease")
    assert (status, err) == (0, "")
    for words in ("$26,250.81", "$27,902.89", "$29,742.12", "approach, if owned", "2012-09-01"):
        assert words in out


def test_json_is_one_flat_object(pvvalue):
    _, out, _ = pvvalue("appraise", *PLAIN_FLAGS, "--age-years=3", "--pace-lien", "yes", "--json")
    record = json.loads(out)
    assert (record["value_average"], record["lendable_value"]) == (25157.17, 0)
    assert (record["annual_kwh_used"], record["annual_kwh_source"]) == (14_000, "entered")
    assert any("PACE" in flag for flag in record.pop("flags"))
    assert record.pop("warnings") == record.pop("flag_codes")[:1] == ["pace_lien"]
    assert any("PACE" in condition for condition in record.pop("conditions"))
    assert not any(isinstance(value, dict | list) for value in record.values())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--zip", "85004", "--size-w", "7.6"], "looks like kW"),
        (["--zip", "85004", "--size-w", "nan", "--json"], "size_w is 'nan'"),
        (["--zip", "85004", "--size-w", "7600", "--age-years", "-1"], "age_years is '-1'"),
        (["--zip", "85004", "--size-w", "7600", "--size-w", "900"], "Give it once"),
        (["--zip", "85004"], "size_w is missing"),
        (["--size", "5"], "--size-w"),
    ],
)
def test_bad_input_gives_words_and_no_number(pvvalue, arguments, words):
    status, out, err = pvvalue("appraise", *arguments)
    assert (status, out) == (2, "")
    assert words in err


def test_lists_a_states_utilities(pvvalue):
    assert "Salt River Project" in pvvalue("utilities", "az")[1]
    assert pvvalue("utilities", "Arizona")[0] == 2


def test_an_answer_needs_no_heavy_import_network_or_unicode_console():
    script = """
import sys
def no_network(event, _):
    assert not event.startswith("socket."), event
sys.addaudithook(no_network)
from pvvalue_xl.cli import main
try:
    main(["appraise", "--zip", "34236", "--size-w", "5060"])
finally:
    assert not {"xlwings", "openpyxl", "scipy"} & set(sys.modules)
"""
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    run = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT, env=environment
    )
    assert (run.returncode, run.stderr) == (0, "")
    assert "Sarasota" in run.stdout
