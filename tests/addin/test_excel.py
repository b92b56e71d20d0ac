"""The .xlam and its installation. None of this runs Excel."""

import re
import sys
from functools import cache

import pytest

from pvvalue_xl.addin import probe, vba, xlam
from pvvalue_xl.functions import all_functions


@pytest.fixture(scope="module", autouse=True)
def _one_trial_of_python():
    """Each status starts the same Python with the same question."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(probe, "failure", cache(probe.failure))
        yield


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    path = tmp_path_factory.mktemp("xlam") / "pvvalue_xl.xlam"
    path.write_bytes(xlam.build(xlam.stamp_for("C:\\Users\\Zoë 太\\python.exe")))
    return path


@pytest.fixture(scope="module")
def code(built):
    from oletools.olevba import VBA_Parser

    return "\n".join(source for *_, source in VBA_Parser(str(built)).extract_macros())


def test_static_analysis_finds_nothing(built):
    from pyvbaanalysis import analyze_office_file  # slow to load, so only one process does

    assert [found for each in analyze_office_file(built).values() for found in each] == []


def test_every_function_is_public_and_has_its_help(code):
    assert re.findall(r"Public Function (\w+)", code) == list(all_functions())
    for function in all_functions().values():
        for text in (function.help, *(argument.help for argument in function.arguments)):
            assert vba.literal(text) in code
    assert max(map(len, code.splitlines())) <= 1023


def test_nothing_is_read_from_an_opened_workbook(code):
    assert not re.findall(r"(?i)ActiveWorkbook|ActiveSheet|\.conf\b|RunPython|VBProject", code)
    assert code.isascii()


def test_install_status_and_remove(appdata, pvvalue):
    assert pvvalue("addin", "status")[0] == 1
    assert [pvvalue("addin", command)[0] for command in ("install", "install", "status")] == [0] * 3
    (path,) = appdata.rglob("*.*")
    assert path.relative_to(appdata).as_posix() == "Microsoft/Excel/XLSTART/pvvalue_xl.xlam"
    assert xlam.read_stamp(path).interpreter == sys.executable
    assert (pvvalue("addin", "remove")[0], list(appdata.iterdir())) == (0, [])


def test_what_is_not_ours_is_left_alone(appdata, pvvalue):
    folder = appdata / "Microsoft" / "Excel" / "XLSTART"
    folder.mkdir(parents=True)
    pvvalue("addin", "install")
    pvvalue("addin", "remove")
    assert list(folder.iterdir()) == []
    (folder / "pvvalue_xl.xlam").write_text("theirs")
    assert [pvvalue("addin", command)[0] for command in ("install", "remove")] == [2, 2]
    assert (folder / "pvvalue_xl.xlam").read_text() == "theirs"


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"interpreter": "C:\\gone\\python.exe"}, "no longer there"),
        ({"xlwings_version": "0.1"}, "built for xlwings 0.1"),
        ({"code_digest": "other"}, "out of date"),
    ],
)
def test_status_says_what_is_wrong_and_the_fix(appdata, pvvalue, changed, words):
    pvvalue("addin", "install")
    (path,) = appdata.rglob("*.xlam")
    path.write_bytes(xlam.build(xlam.Stamp(**vars(xlam.read_stamp(path)) | changed)))
    status, out, _ = pvvalue("addin", "status")
    assert status == 1
    assert words in out
    assert "pvvalue addin install" in out
