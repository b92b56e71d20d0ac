"""Install, use, upgrade and uninstall the Windows installer under Wine, in a prefix of its own.

    python -m tools.check_installer FILE.exe

It needs wine, MinGW and micromamba. Wine 8's own gaps are bridged in the prefix, and never in
the installer.
"""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import pvvalue_xl as pv
from tools import try_app, winpython
from tools.installer import runtime

FOLDER = "C:\\Solar tools\\café"
HOME = ("--zip=85004", "--size-w=7600", "--effective-date=2026-11-12")
IN_USE = 3  # the installer's exit status
_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\pvvalue-xl"
_LONG_PATH = ";".join(f"%USERPROFILE%\\folder {number}" for number in range(80))
# It also holds Wine's desktop open, without which a call through the DLL hangs.
_WAITS_C = "int main(void) { GetDesktopWindow(); Sleep(INFINITE); }"
_THROUGH_DLL = """
import sys, pathlib
from pvvalue_xl.addin import dll
library = next(pathlib.Path(sys.executable).parent.glob("xlwings64*.dll"))
with dll.Connection(library, sys.executable, pathlib.Path("said.txt").resolve()) as python:
    options = [["effective_date", "2026-11-12"]]
    print(python.call("PV_APPRAISE", ["85004", 7600.0, None, None, None, options]))
"""


class Wine:
    def __init__(self, work: Path) -> None:
        self.work, self.drive = work, work / "prefix/drive_c"
        self.environment = winpython.ENVIRONMENT | {"WINEPREFIX": str(work / "prefix")}
        self.environment |= {"LC_ALL": "C.UTF-8"}
        del self.environment["PYTHONPYCACHEPREFIX"]
        self.run("wineboot", "-i")
        self.run("winecfg", "-v", "win10")
        system = self.drive / "windows/system32"
        winpython.compile_c(work, system / "bcryptprimitives.dll", winpython.RANDOM_C, "-shared")
        for name in ("desktop", "EXCEL"):
            winpython.compile_c(work, self.drive / f"{name}.exe", _WAITS_C)
        runtime.conda(work / "ucrt", "ucrt")
        self.stop()
        shutil.copy(work / "ucrt/ucrtbase.dll", system)
        for program in ("python.exe", "pythonw.exe"):
            overrides = rf"HKCU\Software\Wine\AppDefaults\{program}\DllOverrides"
            self.run("reg", "add", overrides, "/v", "ucrtbase", "/d", "native")
            self.run("reg", "add", overrides, "/v", "propsys", "/d", "")  # so _wmi is not loaded
        self.start("C:\\desktop.exe")
        self.user = next(p for p in (self.drive / "users").iterdir() if p.name != "Public")

    def start(self, *command: str) -> "subprocess.Popen[bytes]":
        quiet = subprocess.DEVNULL
        return subprocess.Popen(
            ["wine", *command],
            env=self.environment,
            cwd=self.work,
            stdin=quiet,
            stdout=quiet,
            stderr=quiet,
        )

    def run(self, *command: str) -> tuple[int, str]:
        status, said = winpython.captured(command, self.work, self.environment)
        return status, said.decode(errors="replace")

    def batch(self, line: str) -> tuple[int, str]:
        """As typed at a prompt. Wine would put the installer's /D= in quotation marks."""
        (self.drive / "line.bat").write_text(f"@{line}\r\n@exit %ERRORLEVEL%\r\n", "cp437")
        return self.run("cmd", "/c", "C:\\line.bat")

    def files(self) -> set[Path]:
        own = (path for path in self.drive.rglob("*") if path.is_file())
        return {path for path in own if "Temp" not in path.parts and path.name != "line.bat"}

    def stop(self) -> None:
        for flag in ("-k", "-w"):
            subprocess.run(["wineserver", flag], env=self.environment, check=False)


def check(what: str, holds: object, said: object = "") -> None:
    print(f"{'ok    ' if holds else 'FAILED'} {what}", flush=True)
    if not holds:
        sys.exit(str(said) or 1)


def eventually(holds: Callable[[], object]) -> bool:
    return any(holds() or time.sleep(0.5) for _ in range(240))  # type: ignore[func-returns-value]


def journey(wine: Wine, installer: Path) -> None:
    shutil.copy(installer, wine.drive / "pvvalue-xl.exe")
    folder = wine.drive / FOLDER[3:].replace("\\", "/")
    python, pvvalue = (
        f"{FOLDER}\\runtime\\python.exe",
        f'call "{FOLDER}\\runtime\\bin\\pvvalue.cmd"',
    )
    addin = wine.user / "AppData/Roaming/Microsoft/Excel/XLSTART/pvvalue_xl.xlam"
    data, log = wine.user / "AppData/Local/pvvalue-xl", wine.user / "Temp/pvvalue-xl-setup.log"
    uninstall = f"{FOLDER}\\Uninstall.exe", "/S"
    wine.run(
        "reg", "add", r"HKCU\Environment", "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", _LONG_PATH
    )
    before = wine.files()

    def user_path() -> str:
        return wine.run("reg", "query", r"HKCU\Environment", "/v", "Path")[1].strip()

    def is_refused(words: str) -> bool:
        (marker := folder / "runtime/marker").touch()
        status, _ = wine.run("C:\\pvvalue-xl.exe", "/S")
        is_whole = marker.exists() and not list(folder.glob("runtime.*"))
        return status == IN_USE and words in log.read_text("utf-16") and is_whole

    status, said = wine.batch(f"C:\\pvvalue-xl.exe /S /ADDIN /PATH /D={FOLDER}")
    check(
        "installs silently, to a path with a space and an accent",
        status == 0,
        log.exists() and log.read_text("utf-16"),
    )
    check("adds the add-in", addin.exists())
    check("adds to a long PATH", _LONG_PATH in user_path() and user_path().endswith("runtime\\bin"))
    check("carries the licences", (folder / "runtime/licences/python/LICENSE").exists())

    (wine.drive / "other").mkdir()
    (wine.drive / "other/numpy.py").write_text("raise SystemExit('another Python was heeded')")
    others = "set PYTHONPATH=C:\\other& set PYTHONHOME=C:\\other& cd /d C:\\other& "
    status, said = wine.batch(f"{others}{pvvalue} appraise {' '.join(HOME)} --json")
    shutil.rmtree(wine.drive / "other")
    expected = pv.appraise(zip=85004, size_w=7600, effective_date="2026-11-12").value_average
    is_same = status == 0 and abs(json.loads(said)["value_average"] - expected) < 0.01
    check("values a system as Linux does, whatever another Python has set", is_same, said)
    status, said = wine.run(python, "-c", _THROUGH_DLL)
    check("answers through the DLL", status == 0 and abs(float(said) - expected) < 0.01, said)
    status, said = wine.batch(f"{pvvalue} addin status")
    check("finds nothing wrong with the add-in", status == 0, said)

    shortcut = next(wine.user.rglob("pvvalue-xl.lnk"))
    check("has a Start-menu entry with no console", b"pythonw.exe" in shortcut.read_bytes())
    # Wine opens a page with winebrowser, and there is no browser here to give it to.
    wine.environment["WINEDLLOVERRIDES"] += ";winebrowser.exe="
    wine.run("start", "/unix", str(shortcut))
    record = data / "running-app.json"
    check("opens the app from it", eventually(lambda: record.exists() and record.read_bytes()))
    try_app.use(
        address := "http://127.0.0.1:{port}/?key={key}".format(**json.loads(record.read_bytes()))
    )
    check(
        "serves its pages and both PDFs, and finds its add-in",
        b"up to date" in try_app.ask(address, "/tools", {}),
    )
    check("will not upgrade while the app runs", is_refused("pvvalue-xl is running"))
    try_app.ask(address, "/quit", {})
    check(
        "quits",
        eventually(lambda: not record.exists() and "pythonw" not in wine.run("tasklist")[1]),
    )
    time.sleep(3)

    excel = wine.start("C:\\EXCEL.exe")
    time.sleep(3)
    check("will not upgrade while Excel runs", is_refused("Excel is running"))
    log.unlink()
    wine.run(*uninstall)
    check("will not uninstall either", eventually(log.exists) and addin.exists())
    excel.kill()
    time.sleep(3)

    own = [data / "export_rules.csv", folder / "my appraisal.xlsx"]
    for path in own:
        path.write_text("the user's")
    os.utime(addin, (0, 0))
    status, _ = wine.run("C:\\pvvalue-xl.exe", "/S")
    check("upgrades in place", status == 0 and not (folder / "runtime/marker").exists())
    check("replaces the add-in", addin.stat().st_mtime > 0)
    check("keeps one entry on the PATH", user_path().count("runtime\\bin") == 1)
    own[0].write_text("state,kind\n")
    check("still values a system", wine.batch(f"{pvvalue} appraise {' '.join(HOME)}")[0] == 0)

    wine.run(*uninstall)
    check("uninstalls", eventually(lambda: wine.run("reg", "query", _KEY)[0]))
    check(
        "leaves the user's files, and nothing else",
        wine.files() - before == set(own),
        wine.files() - before,
    )
    check("leaves the PATH as it was", user_path().endswith(_LONG_PATH))


def main(installer: Path) -> None:
    for tool in ("wine", winpython.GCC, "micromamba"):
        if not shutil.which(tool):
            sys.exit(f"{tool} was not found. CONTRIBUTING.md says what this check needs.")
    with TemporaryDirectory() as name:
        wine = Wine(Path(name))
        try:
            journey(wine, installer)
        finally:
            wine.stop()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
