"""What can be known of the Windows installer without building it."""

import re
import tomllib

import pytest
from packaging.requirements import Requirement

from pvvalue_xl.addin import python_exe
from tests.support import ROOT
from tools import build_installer
from tools.installer import runtime


def test_every_dependency_is_pinned_to_a_version_that_is_allowed():
    def plain(name):
        return re.sub("[-_.]", "-", name).lower()

    pinned = dict(pin.split("==") for pin in runtime.pins("wheels.txt"))
    pinned = {plain(name): version for name, version in pinned.items()}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for needed in map(Requirement, project["dependencies"]):
        assert pinned[plain(needed.name)] in needed.specifier


def test_the_build_names_each_tool_that_it_lacks(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match=r"(?s)makensis was not found.*micromamba was not found"):
        build_installer.main(["-o", str(tmp_path / "a.exe")])
    assert list(tmp_path.iterdir()) == []


def test_the_app_gives_the_addin_the_python_that_has_a_console(monkeypatch):
    monkeypatch.setattr("sys.executable", r"C:\Solar tools\runtime\pythonw.exe")
    assert python_exe() == r"C:\Solar tools\runtime\python.exe"
