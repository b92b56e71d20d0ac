"""The add-in's VBA in pyOpenVBA's interpreter, which is not Excel. The DLL is a stand-in."""

import re
from pathlib import PureWindowsPath

import pytest
from pyopenvba.apps.excel import ExcelApplication

from pvvalue_xl.addin import server, vba
from pvvalue_xl.functions import all_functions

FOLDER = PureWindowsPath("C:\\Zoë 太")
# The interpreter has no DLLs, files or environment.
STAND_INS = """
Private Function LoadLibraryW(ByVal name)
    LoadLibraryW = 1
End Function
Private Function XLPyDLLActivateAuto(ByRef result, ByVal command, ByVal mode)
    Range("Z1").Value = Range("Z1").Value + 1
    result = "It exited."
    XLPyDLLActivateAuto = 1
End Function
Private Function EmptyLog()
    EmptyLog = "log"
End Function
Private Function LastWords(ByVal logName)
    LastWords = Range("Z2").Value
End Function
"""


def run(body):
    functions = [all_functions()[name] for name in ("PV_TILT", "PV_EXPLAIN")]
    source = vba.functions_module(functions, FOLDER / "python.exe", FOLDER, "1")
    source = re.sub(r"Private Declare (.*_\n)?.*", "", source)
    source = re.sub(r"(?s)Private Function (EmptyLog|LastWords)\(.*?End Function", "", source)
    source = source.replace("Environ$", "CStr").replace("StrPtr", "CStr")
    excel = ExcelApplication()
    excel.add_workbook()
    excel.add_module(
        f"{source}{STAND_INS}Public Function Tried()\n"
        f"Dim result, table(0 To 1, 0 To 0)\n{body}\nEnd Function\n",
        name="Tested",
    )
    return excel.run("Tried")


def test_failures_become_errors():
    said = run("""
        table(0, 0) = 5: table(1, 0) = "#VALUE! why"
        result = WithErrors(table)
        Tried = IsError(result(0, 0)) & IsError(result(1, 0)) & IsError(WithErrors("text")) & _
            IsError(WithErrors("#VALUE! why")) & IsError(WithErrors(Array(1, "#VALUE! why"))(1))
    """)
    assert said == "FalseTrueFalseTrueTrue"


def test_the_command_is_the_one_that_status_tries_and_its_shell_ends_with_python():
    logged, unlogged = run('Tried = ServerCommand("a log") & "|" & ServerCommand("")').split("|")
    assert logged == server.command("SystemRoot", str(FOLDER / "python.exe"), "a log")
    assert unlogged == logged.replace(' 2>"a log"', "")
    assert logged.startswith('SystemRoot\\System32\\cmd.exe /D /C ""C:\\Zoë 太\\python.exe" -E -P')


@pytest.mark.parametrize(("logged", "reason"), [("No pywin32.", "No pywin32."), ("", "It exited.")])
def test_a_python_that_cannot_start_is_tried_once_for_many_cells(logged, reason):
    said = run(f"""
        Range("Z2").Value = "{logged}"
        Tried = IsError(PV_TILT(6))
        retryAt = retryAt + 1
        Tried = Tried & IsError(PV_TILT(7)) & PV_EXPLAIN(1, 2) & Range("Z1").Value
        retryAt = 0
        Tried = Tried & IsError(PV_TILT(8)) & Range("Z1").Value & (retryAt > 0)
    """)
    assert said == f"TrueTruePython could not start: {reason} Run: pvvalue addin status1True2True"


def test_currency_keeps_its_decimals_and_a_date_stays_a_date():
    said = run("""
        Range("A1").Value = 0.123456789: Range("A1").NumberFormat = "$0.00"
        Range("A3").Value = 46000: Range("A3").NumberFormat = "m/d/yyyy"
        result = CellsOf(Range("A1:A3"))
        Tried = Range("A1").Value & " " & CellsOf(Range("A1")) & " " & result(1, 1) & " " & _
            TypeName(CellsOf(Range("A3"))) & TypeName(result(3, 1)) & TypeName(result(2, 1))
    """)
    assert said == "0.1235 0.123456789 0.123456789 DateDateEmpty"


def test_several_areas_are_refused():
    assert run('Tried = PV_EXPLAIN(Range("A1:A2,C1:C2"), 1)').startswith("Give one range")


@pytest.mark.parametrize(
    ("first", "length", "kind", "kept"),
    [
        ('"OK."', 255, "Variant()", 255),
        ('"OK."', 256, "String()", 256),
        ("CVErr(2015)", 256, "Variant()", 255),
        ("5", 4000, "Variant()", 255),
    ],
)
def test_no_array_of_variants_holds_a_long_text(first, length, kind, kept):
    said = run(f"""
        table(0, 0) = {first}: table(1, 0) = String({length}, "a")
        result = WithLongTexts(table)
        Tried = TypeName(result) & "|" & (VarType(result(0, 0)) = VarType({first})) & "|" & _
            result(1, 0)
    """).split("|")
    assert (*said[:2], len(said[2])) == (kind, "True", kept)
    assert said[2].endswith(vba.CUT_SHORT) == (kept < length)


def test_a_long_text_in_a_row_or_alone_is_whole():
    said = run("""
        result = WithLongTexts(Array("a", String(300, "b")))
        Tried = TypeName(result) & Len(result(0, 1)) & Len(WithLongTexts(String(400, "c")))
    """)
    assert said == "String()300400"
