"""The folder that the installer carries: a Python of its own, the packages, and their licences."""

import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from tools.requirements import ROOT

HERE = Path(__file__).parent
PYTHON = "3.13"
# Beside python.exe. The rest of Python's libraries go in DLLs, so that nothing needs activating.
_PROGRAMS = ("python*.exe", "python3*.dll", "vcruntime140*.dll", "msvcp140*.dll", "zlib.dll")
_LIBRARIES = (
    *("ffi-8", "libbz2", "libcrypto-3-x64", "libssl-3-x64"),
    *("libexpat", "liblzma", "libmpdec-4", "sqlite3"),
)
_UNUSED = shutil.ignore_patterns(
    *("__pycache__", "site-packages", "test", "idlelib", "ensurepip", "venv", "*.pdb", "_test*"),
    *("tkinter", "_tkinter*", "turtle*", "_ctypes_test*"),
)
# xlwings' PRO part is not free to pass on, and the add-in uses none of it.
_LEFT_OUT = (
    "xlwings/pro/",
    "xlwings/xlwingslib",
    "pythonwin/",
    "adodbapi/",
    "isapi/",
    "PyWin32.chm",
)
# With this file beside it, Python heeds no variable, registry key or other Python's packages.
_PATHS = "DLLs\nLib\n.\nimport site\n"
_ABOUT_LICENCES = """\
Each folder here holds the licences of one part of this program.

SQLite is in the public domain. typst carries three fonts, each with its own notice inside it:
Libertinus Serif (SIL Open Font License 1.1), New Computer Modern (GUST Font License) and
DejaVu Sans Mono (Bitstream Vera License).
"""


def pins(name: str) -> list[str]:
    lines = (HERE / name).read_text("utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def conda(prefix: Path, *wanted: str) -> None:
    channel = ("--platform=win-64", "--channel=conda-forge", "--override-channels", "--no-deps")
    run("micromamba", "create", "--yes", "--quiet", "--prefix", prefix, *channel, *wanted)


def run(*command: str | Path) -> None:
    ran = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if ran.returncode:
        sys.exit(f"{ran.stdout[-3000:]}\n{Path(command[0]).name} failed, for the reason above.")


def assemble(runtime: Path, work: Path) -> None:
    licences = runtime / "licences"
    licences.mkdir(parents=True)
    _add_python(runtime, work / "conda", licences)
    wheels, pip = work / "wheels", (sys.executable, "-m", "pip")
    windows = ("--platform=win_amd64", f"--python-version={PYTHON}", "--only-binary=:all:")
    run(*pip, "download", "--no-deps", "--dest", wheels, *windows, *pins("wheels.txt"))
    run(*pip, "wheel", "--no-deps", "--wheel-dir", wheels, ROOT)
    for wheel in sorted(wheels.iterdir()):
        _add_wheel(runtime, wheel, licences)
    shutil.copy(HERE / "on_windows.py", runtime / "pvvalue_setup.py")
    shutil.copy(HERE / "pvvalue.ico", runtime)
    (runtime / "bin").mkdir()
    (runtime / "bin/pvvalue.cmd").write_bytes(b'@"%~dp0..\\python.exe" -m pvvalue_xl %*\r\n')
    (licences / "README.txt").write_text(_ABOUT_LICENCES, newline="\r\n")
    (licences / "nsis").mkdir()
    nsis = subprocess.run(["makensis", "-LICENSE"], capture_output=True, check=True).stdout
    (licences / "nsis/LICENSE.txt").write_bytes(nsis)


def _add_python(runtime: Path, prefix: Path, licences: Path) -> None:
    conda(prefix, *pins("conda.txt"))
    for folder in ("DLLs", "Lib"):
        shutil.copytree(prefix / folder, runtime / folder, ignore=_UNUSED)
    for path in (path for pattern in _PROGRAMS for path in prefix.glob(pattern)):
        shutil.copy(path, runtime)
    for name in _LIBRARIES:
        shutil.copy(prefix / "Library/bin" / f"{name}.dll", runtime / "DLLs")
    (runtime / f"python{PYTHON.replace('.', '')}._pth").write_text(_PATHS)
    for record in (prefix / "conda-meta").glob("*.json"):
        package = json.loads(record.read_bytes())
        if package["name"] != "libsqlite":
            own = Path(package["extracted_package_dir"], "info/licenses")
            shutil.copytree(own, licences / package["name"])


def _add_wheel(runtime: Path, wheel: Path, licences: Path) -> None:
    package = wheel.name.partition("-")[0]
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            top, _, rest = name.partition("/")
            if name.endswith("/") or name.startswith(_LEFT_OUT) or "/tests/" in name:
                continue
            targets = [runtime / "Lib/site-packages" / name]
            if top.endswith(".data"):  # xlwings' DLLs, which belong beside python.exe
                targets = [runtime / rest.removeprefix("data/")] if rest.startswith("data/") else []
            if any(word in name.lower() for word in ("licen", "notice")) and not name.endswith(
                ".py"
            ):
                within = rest.removeprefix("licenses/") if top.endswith(".dist-info") else name
                targets.append(licences / package / within.replace("/", "-")[-60:])
            for target in targets:
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(archive.read(name))
    if not (licences / package).is_dir():
        sys.exit(f"{wheel.name} has no licence in it. Add its licence before passing it on.")
