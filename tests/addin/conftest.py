import sys

import pytest

from pvvalue_xl.addin import blocks, pythons, xlam


@pytest.fixture
def registry(monkeypatch):
    """Stands in for Windows' own, as {(hive, key in lower case): {name: value}}."""
    keys = {}
    monkeypatch.setattr(
        blocks, "registry_values", lambda hive, key: dict(keys.get((hive, key.lower()), {}))
    )
    return keys


@pytest.fixture
def appdata(tmp_path, monkeypatch, registry):
    """A user's folder with nothing in it, and an ordinary Python."""
    monkeypatch.setenv("APPDATA", str(tmp_path))
    if sys.platform != "win32":
        monkeypatch.setattr(xlam, "dll_folder", lambda: tmp_path)
        monkeypatch.setattr(pythons.sysconfig, "get_platform", lambda: "win-amd64")
    return tmp_path
