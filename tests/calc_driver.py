"""Runs under LibreOffice's own Python: types into a workbook, recalculates it and reads it back.

Arguments: soffice, a profile folder. Each line of standard input is a JSON request, answered by
a line of standard output.
"""

import json
import os
import subprocess
import sys
import time
from functools import cache, partial
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.sheet.CellFlags import FORMULA

ERROR_RESULTS = 4
XLSX = "Calc MS Excel 2007 XML"


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            url = f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext"
            return resolver.resolve(url).ServiceManager
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def options(**named):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in named.items())


def cell_of(document, name):
    if "!" in name:
        sheet, address = name.split("!")
        return document.Sheets.getByName(sheet).getCellRangeByName(address)
    return document.NamedRanges.getByName(name).ReferredCells.getCellByPosition(0, 0)


def type_into(cell, value):
    if isinstance(value, dict):
        cell.setFormula(value["formula"])
    elif isinstance(value, str):
        cell.setString(value)
    else:
        cell.setValue(value)


class Opened:
    """Every call crosses a pipe, and a new object takes many, so each is asked for only once."""

    def __init__(self, office, request):
        # With no window, undo list or row heights to keep up, typing is quicker.
        self.document = document = office.createInstance("com.sun.star.sheet.SpreadsheetDocument")
        document.load(options(URL=Path(request["path"]).as_uri(), FilterName=XLSX))
        document.IsUndoEnabled = document.IsAdjustHeightEnabled = False
        document.enableAutomaticCalculation(False)
        self.everywhere = document.createInstance("com.sun.star.sheet.SheetCellRanges")
        for sheet in document.Sheets:
            if sheet.queryContentCells(FORMULA).Count:  # the large tables have none to fail
                self.everywhere.addRangeAddress(sheet.RangeAddress, False)
            if request["unprotect"]:
                sheet.unprotect("")
        document.calculateAll()
        self.cell = cache(partial(cell_of, document))
        self._first, self._typed = {}, {}

    def show(self, typed):
        """Leave the workbook as it was opened, but for these."""
        for name in self._typed.keys() - typed.keys():
            self.cell(name).setFormula(self._first[name])
        for name, value in typed.items():
            if name not in self._first:
                self._first[name] = self.cell(name).getFormula()
            if repr(self._typed.get(name)) != repr(value):
                type_into(self.cell(name), value)
        self._typed = typed
        self.document.calculate()


def run_case(opened, typed, request):
    document = opened.document
    opened.show(typed)
    result = {name: opened.cell(name).getDataArray()[0][0] for name in request["read"]}
    errors = opened.everywhere.queryFormulaCells(ERROR_RESULTS).getRangeAddressesAsString()
    result["errors"] = [errors] if errors else []
    for title in request["sheets"]:
        cursor = document.Sheets.getByName(title).createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        result[title] = cursor.DataArray
    if request["save_as"]:
        target = Path(request["save_as"]).as_uri()
        document.storeToURL(target, options(FilterName=XLSX))
    return result


def main(soffice, profile):
    pipe = f"calc{os.getpid()}"
    flags = ["--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
    command = [soffice, f"-env:UserInstallation={Path(profile).as_uri()}", *flags]
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    office = connect(pipe)
    kept = {}
    try:
        for line in sys.stdin:
            request = json.loads(line)
            opened = kept.get(request["path"]) or Opened(office, request)
            results = [run_case(opened, typed, request) for typed in request["cases"]]
            if request["is_kept"]:
                kept[request["path"]] = opened
            else:
                opened.document.close(True)
            print(json.dumps(results), flush=True)
    finally:
        for opened in kept.values():
            opened.document.close(True)
        office.createInstance("com.sun.star.frame.Desktop").terminate()
        process.wait(60)


if __name__ == "__main__":
    main(*sys.argv[1:])
