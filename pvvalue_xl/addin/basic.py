"""The Basic module that gives LibreOffice Calc the functions, by asking one long-lived worker.

It does not go through LibreOffice's own Python, which is a separate package on Linux and fails to
load there whenever a virtual environment is first on the PATH. `wire` describes the messages.
"""

import re
from collections.abc import Iterable
from pathlib import Path

from pvvalue_xl.addin import ISOLATED, wire
from pvvalue_xl.functions.registry import WorksheetFunction

WORKER = "pvvalue_xl.addin.worker"

_INTERPRETER = re.compile(r'^Const pvvaluePython = "(.*)"', re.MULTILINE)
_CONNECTION = """Option Explicit
' Written by pvvalue-xl, and replaced each time that it is installed.

Const pvvaluePython = "{interpreter_url}"
Global pvvalueLink As Object

Function pvvalueCall(udf As String, givesReasons As Boolean, arguments, count As Long)
    Dim pipe, out, reply, i As Long, reason As String
    On Error GoTo failed
    If IsNull(pvvalueLink) Then pvvalueConnect
    out = pvvalueStream("DataOutputStream", pipe)
    out.writeUTF(udf) : out.writeLong(count)
    For i = 0 To count - 1
        pvvalueWrite(out, arguments(i))
    Next i
    pvvalueSend(pipe)
    reply = pvvalueReply()
    If Not IsArray(reply) Then
        pvvalueSendFormulas
        reply = pvvalueReply()
    End If
    If UBound(reply, 1) * UBound(reply, 2) = 1 Then
        pvvalueCall = reply(1, 1)
    Else
        pvvalueCall = reply
    End If
    Exit Function
failed:
    reason = "Python gave no answer. Run: pvvalue addin status --libreoffice"
    pvvalueLink = Nothing
    If givesReasons Then pvvalueCall = reason Else pvvalueCall = pvvalueError()
End Function

Sub pvvalueConnect()
    Dim card As String, address As String, secret As String, n As Integer, pipe, out
    card = "{card_url}"
    If FileExists(card) Then Kill card
    Shell(pvvaluePython, 0, "{isolated} -m {worker} " & card, True)
    n = FreeFile
    Open card For Input As #n
    Line Input #n, address
    Line Input #n, secret
    Close #n
    Kill card
    pvvalueLink = createUnoService("com.sun.star.connection.Connector").connect(address)
    out = pvvalueStream("DataOutputStream", pipe)
    out.writeUTF(secret)
    pvvalueSend(pipe)
End Sub

Function pvvalueStream(kind As String, pipe)
    Dim stream
    If IsEmpty(pipe) Then pipe = createUnoService("com.sun.star.io.Pipe")
    stream = createUnoService("com.sun.star.io." & kind)
    If kind = "DataInputStream" Then stream.setInputStream(pipe) Else stream.setOutputStream(pipe)
    pvvalueStream = stream
End Function

Sub pvvalueWrite(out, argument)
    Dim r As Long, c As Long
    If Not IsArray(argument) Then
        out.writeLong(1) : out.writeLong(1)
        pvvalueWriteCell(out, argument)
        Exit Sub
    End If
    out.writeLong(UBound(argument, 1)) : out.writeLong(UBound(argument, 2))
    For r = 1 To UBound(argument, 1)
        For c = 1 To UBound(argument, 2)
            pvvalueWriteCell(out, argument(r, c))
        Next c
    Next r
End Sub

Sub pvvalueWriteCell(out, cell)
    If IsEmpty(cell) Then
        out.writeByte({blank})
    ElseIf VarType(cell) = 8 Then
        out.writeByte({text}) : out.writeUTF(cell)
    Else
        out.writeByte({number}) : out.writeDouble(cell)
    End If
End Sub

Sub pvvalueSendFormulas()
    Dim pipe, out, documents, document, sheet, block, row, joined As String
    out = pvvalueStream("DataOutputStream", pipe)
    documents = createUnoService("com.sun.star.frame.GlobalEventBroadcaster").createEnumeration()
    Do While documents.hasMoreElements()
        document = documents.nextElement()
        If HasUnoInterfaces(document, "com.sun.star.sheet.XSpreadsheetDocument") Then
            For Each sheet In document.Sheets
                For Each block In sheet.queryContentCells(com.sun.star.sheet.CellFlags.FORMULA)
                    For Each row In block.getFormulaArray()
                        joined = Join(row, " ")
                        If InStr(1, joined, "PV_", 1) > 0 Then out.writeUTF(joined)
                    Next row
                Next block
            Next sheet
        End If
    Loop
    out.writeUTF("")
    pvvalueSend(pipe)
End Sub

Sub pvvalueSend(pipe)
    Dim bytes()
    pipe.readBytes(bytes, pipe.available())
    pvvalueLink.write(bytes)
End Sub

Function pvvalueReply()
    Dim pipe, source, rows As Long, columns As Long, r As Long, c As Long
    source = pvvalueStream("DataInputStream", pipe)
    pvvalueReceive(pipe, 4)
    pvvalueReceive(pipe, source.readLong())
    rows = source.readLong() : columns = source.readLong()
    If rows = 0 Then Exit Function
    Dim table(1 To rows, 1 To columns)
    For r = 1 To rows
        For c = 1 To columns
            If source.readByte() = {text} Then
                table(r, c) = source.readUTF()
            Else
                table(r, c) = source.readDouble()
            End If
        Next c
    Next r
    pvvalueReply = table
End Function

Sub pvvalueReceive(pipe, count As Long)
    Dim bytes()
    If pvvalueLink.read(bytes, count) <> count Then Error 57
    pipe.writeBytes(bytes)
End Sub

Function pvvalueError()
    Dim pipe, source
    source = pvvalueStream("DataInputStream", pipe)
    pipe.writeBytes(Array({error_bytes}))
    pvvalueError = source.readDouble()
End Function
"""


def module(functions: Iterable[WorksheetFunction], interpreter: Path, card: Path) -> str:
    """``card`` is the file in which a new worker says how to reach it."""
    connection = _CONNECTION.format(
        interpreter_url=interpreter.as_uri(),
        card_url=card.as_uri(),
        isolated=" ".join(ISOLATED),
        worker=WORKER,
        blank=wire.BLANK,
        text=wire.TEXT,
        number=wire.NUMBER,
        error_bytes=", ".join(map(str, memoryview(wire.VALUE_ERROR).cast("b"))),
    )
    return "\n".join([connection, *map(_wrapper, functions)])


def interpreter_of(source: str) -> Path | None:
    found = _INTERPRETER.search(source)
    return wire.path_of(found[1]) if found else None


def _wrapper(function: WorksheetFunction) -> str:
    # All are optional, since a missing one would stop Basic with a dialog, and not an error value.
    names = [f"a{number}" for number in range(len(function.arguments))]
    lines = [
        f"Function {function.name}({', '.join(f'Optional {name}' for name in names)})",
        f"    Dim given(0 To {len(names) - 1}), n As Long",
        *(f"    If Not IsMissing({a}) Then given(n) = {a} : n = n + 1" for a in names),
        f'    {function.name} = pvvalueCall("{function.name}", {function.gives_reasons}, given, n)',
        "End Function\n",
    ]
    return "\n".join(lines)
