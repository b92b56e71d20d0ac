import json

import pytest

from tests.support import ROOT

TABLE = json.loads((ROOT / "pvvalue_xl/reference/data/export_shares.json").read_bytes())


def test_yearly_netting_exports_only_the_surplus():
    surplus = [max(0, 1 - 1 / ratio) for ratio in TABLE["ratios"]]
    assert TABLE["year"] == pytest.approx(surplus, abs=5e-4)


def test_a_shorter_period_or_a_larger_system_exports_more():
    for instant, month, year in zip(TABLE["instant"], TABLE["month"], TABLE["year"], strict=True):
        assert 1 > instant > month >= year
    assert all(TABLE[netting] == sorted(TABLE[netting]) for netting in ("instant", "month"))
