"""The VBA inside the Excel add-in.

It calls xlwings' DLL and server, but holds none of xlwings' own VBA. That code takes the
interpreter and its import path from the active workbook and its folder, and offers RunPython to
any formula. Underwriters open strangers' files, so here the one command is fixed when the add-in
is built, and only the worksheet functions are public.
"""

import re
from collections.abc import Iterable
from pathlib import PureWindowsPath

from pvvalue_xl.addin import CATEGORY, ISOLATED
from pvvalue_xl.functions.ranges import CellError
from pvvalue_xl.functions.registry import WorksheetFunction

MODULE = "pvvalue_functions"

_CONNECTION = """Option Explicit

#If Win64 Then
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{dll_64}" (ByRef Result As Variant, _
    Optional ByVal Config As String = "", Optional ByVal Mode As Long = 1) As Long
Private Const DLL_NAME As String = "{dll_64}"
#Else
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "{dll_32}" (ByRef Result As Variant, _
    Optional ByVal Config As String = "", Optional ByVal Mode As Long = 1) As Long
Private Const DLL_NAME As String = "{dll_32}"
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal Name As LongPtr) As LongPtr

Private Const FAILURE As String = "{failure}"

Private Function ServerCommand() As String
    Dim interpreter As String
    interpreter = {interpreter}
    ServerCommand = Environ$("SystemRoot") & "\\System32\\cmd.exe /K " & Chr$(34) & Chr$(34) & _
        interpreter & Chr$(34) & {arguments} & Chr$(34)
End Function

Private Function XLPy() As Variant
    Dim dll As String
    dll = {dll_folder} & "\\" & DLL_NAME
    If LoadLibraryW(StrPtr(dll)) = 0 Then Err.Raise 1000, , dll & " could not be loaded."
    If XLPyDLLActivateAuto(XLPy, ServerCommand(), 1) <> 0 Then Err.Raise 1000, , XLPy
End Function

Private Function CallPython(ByVal udf As String, ByVal givesReasons As Boolean, _
        ByVal arguments As Variant) As Variant
    Dim i As Long
    On Error GoTo failed
    For i = LBound(arguments) To UBound(arguments)
        If TypeName(arguments(i)) = "Range" Then
            ' xlwings would read the first area alone.
            If arguments(i).Areas.Count > 1 Then Err.Raise 1000, , "Give one range, not several."
        End If
    Next i
    CallPython = WithErrors(XLPy.CallUDF("udfs", udf, arguments, ThisWorkbook, Application.Caller))
    Exit Function
failed:
    If givesReasons Then
        CallPython = Left$(Err.Description, 2000) & " Run: pvvalue addin status"
    Else
        CallPython = CVErr(2015)
    End If
End Function

Private Function WithErrors(ByVal result As Variant) As Variant
    Dim r As Long, c As Long
    If Not IsArray(result) Then
        If IsFailure(result) Then result = CVErr(2015)
    ElseIf IsTable(result) Then
        For r = LBound(result, 1) To UBound(result, 1)
            For c = LBound(result, 2) To UBound(result, 2)
                If IsFailure(result(r, c)) Then result(r, c) = CVErr(2015)
            Next c
        Next r
    Else
        For c = LBound(result) To UBound(result)
            If IsFailure(result(c)) Then result(c) = CVErr(2015)
        Next c
    End If
    WithErrors = result
End Function

Private Function IsFailure(ByVal cell As Variant) As Boolean
    If VarType(cell) = vbString Then IsFailure = (Left$(cell, Len(FAILURE)) = FAILURE)
End Function

Private Function IsTable(ByRef result As Variant) As Boolean
    On Error Resume Next
    IsTable = (UBound(result, 2) >= LBound(result, 2))
    Err.Clear
End Function
"""

_EVENTS = """Option Explicit

Private WithEvents Host As Application
Private described As Boolean

Private Sub Workbook_Open()
    Set Host = Application
    DescribeOnce
End Sub

' Excel refuses MacroOptions until some workbook is in view, so it is tried until it works.
Private Sub Host_WorkbookActivate(ByVal Wb As Workbook)
    DescribeOnce
End Sub

Private Sub DescribeOnce()
    If described Then Exit Sub
    On Error GoTo later
{calls}
    described = True
later:
    ThisWorkbook.Saved = True
End Sub
"""


def dll_names(xlwings_version: str) -> list[str]:
    return [f"xlwings{bits}-{xlwings_version}.dll" for bits in (64, 32)]


def functions_module(
    functions: Iterable[WorksheetFunction],
    interpreter: PureWindowsPath,
    dll_folder: PureWindowsPath,
    xlwings_version: str,
) -> str:
    dll_64, dll_32 = dll_names(xlwings_version)
    serve = "import xlwings; xlwings.serve('$(CLSID)')"
    connection = _CONNECTION.format(
        dll_64=dll_64,
        dll_32=dll_32,
        failure=CellError.PREFIX,
        interpreter=literal(str(interpreter)),
        dll_folder=literal(str(dll_folder)),
        arguments=literal(f' {" ".join(ISOLATED)} -c "{serve}"'),
    )
    return "\n".join([connection, *map(_wrapper, functions)])


def workbook_module(functions: Iterable[WorksheetFunction]) -> str:
    """Registers the help that the function wizard shows."""
    helps = {function.name: _help(function) for function in functions}
    calls = "\n".join(f"    Describe_{name}" for name in helps)
    return "\n".join([_EVENTS.format(calls=calls), *helps.values()])


def literal(text: str) -> str:
    """An expression in ASCII alone, since VBA source is stored in a legacy code page."""
    pieces = []
    for plain, other in re.findall(r"([ -~]+)|(.)", text, re.DOTALL):
        units = memoryview(other.encode("utf-16-le")).cast("H")
        pieces += ['"' + plain.replace('"', '""') + '"'] if plain else [f"ChrW({u})" for u in units]
    return " & ".join(pieces) or '""'


def _wrapper(function: WorksheetFunction) -> str:
    declared = ", ".join("Optional " * each.optional + each.name for each in function.arguments)
    passed = ", ".join(each.name for each in function.arguments)
    return (
        f"Public Function {function.name}({declared})\n"
        f'    {function.name} = CallPython("{function.name}", {function.gives_reasons}, '
        f"Array({passed}))\n"
        "End Function\n"
    )


def _help(function: WorksheetFunction) -> str:
    lines = [
        f"Private Sub Describe_{function.name}()",
        f"    Dim helps(1 To {len(function.arguments)}) As String",
        *(f"    helps({n}) = {literal(each.help)}" for n, each in enumerate(function.arguments, 1)),
        f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{function.name}", _',
        f"        Description:={literal(function.help)}, _",
        f"        Category:={literal(CATEGORY)}, ArgumentDescriptions:=helps",
        "End Sub\n",
    ]
    return "\n".join(lines)
