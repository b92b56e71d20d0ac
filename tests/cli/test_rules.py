"""``pvvalue rules``."""

import csv

import pytest


@pytest.fixture(autouse=True)
def own_file(tmp_path, monkeypatch):
    monkeypatch.setenv("PVVALUE_HOME", str(tmp_path / "new"))
    return tmp_path / "new" / "export_rules.csv"


def unwrapped(text):
    return " ".join(text.split())


def test_a_states_rules_are_printed_for_reading(pvvalue, own_file):
    status, printed, _ = pvvalue("rules", "ca")
    assert status == 0
    assert printed.count("\n  Rule ") == 14
    assert not own_file.parent.exists()
    for part in (
        "CA, Sacramento Municipal Util Dist (EIA 16534) Dates Systems connected from 2022-03-01. "
        "Rule Net billing: every exported kWh earns $0.096.",
        "Note The price was $0.074 a kWh until May 2026.",
        "as of 2026-11, from a secondary summary, not confirmed with the utility Grade digest",
        "Source https://github.com/nap7645/utility-map",
        "Source https://www.smud.org/en/Going-Green/Solar-for-Your-Home/Solar-customers",
        "through 2023-04-14. One installed by 2023-12-31 is assumed to have applied in time.",
    ):
        assert part in unwrapped(printed)


def test_a_place_with_no_rules_says_so(pvvalue):
    assert "No export rule is on record" in pvvalue("rules", "GU")[1]


@pytest.mark.parametrize("options", [(), ("--copy",)])
def test_an_unknown_state_is_refused(pvvalue, own_file, options):
    status, _, said = pvvalue("rules", *options, "Calif")
    assert status == 2
    assert "'Calif'. Enter a two-letter" in said
    assert not own_file.exists()


def test_the_help_is_frank_about_quality(pvvalue):
    assert "compiled by a model, and its quality is uneven" in unwrapped(pvvalue("rules", "-h")[1])


def test_only_the_edited_row_of_a_copy_is_the_users_own(pvvalue, own_file):
    before = pvvalue("rules", "CA")
    status, printed, _ = pvvalue("rules", "--copy", "CA")
    assert status == 0
    assert str(own_file) in printed
    rows = csv.DictReader(own_file.read_text("utf-8-sig").splitlines())
    assert [row["state"] for row in rows] == ["CA"] * 14
    assert pvvalue("rules", "CA") == before

    own_file.write_bytes(own_file.read_bytes().replace(b",0.096,", b",$0.11,"))
    printed = unwrapped(pvvalue("rules", "CA")[1])
    assert printed.count(": your own rule") == printed.count("the user's own file") == 1
    assert "earns $0.11." in printed


def test_a_copy_never_overwrites(pvvalue, own_file):
    own_file.parent.mkdir()
    own_file.write_text("my work")
    status, _, said = pvvalue("rules", "--copy", "AZ")
    assert status == 2
    assert "already exists" in said
    assert own_file.read_text() == "my work"


def test_a_fault_in_the_users_file_is_reported(pvvalue, own_file):
    own_file.parent.mkdir()
    own_file.write_text("state,kind,export_usd_kwh\nFL,net billing,5\n")
    status, _, said = pvvalue("rules", "FL")
    assert status == 2
    assert f"{own_file}, line 2: export_usd_kwh is '5'." in said
