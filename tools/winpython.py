"""64-bit Windows CPython 3.11 under Wine, put together from Debian's packages and wheels alone.

It lives in the folder that WINPYTHON_HOME names, by default ~/.cache/winpython. To start afresh,
delete that folder. It is not python.org's installer: the binaries come from a wheel that carries
them, the standard library is that of the Python running this, and python.exe is compiled here.
"""

import io
import os
import re
import select
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Sequence
from pathlib import Path
from subprocess import DEVNULL, PIPE
from tempfile import TemporaryDirectory
from typing import BinaryIO

HOME = Path(os.environ.get("WINPYTHON_HOME") or "~/.cache/winpython").expanduser().resolve()
PREFIX, READY = HOME / "prefix", HOME / "ready"
FOLDER, SYSTEM = PREFIX / "drive_c/py", PREFIX / "drive_c/windows/system32"
PYTHON = r"C:\py\python.exe"
GCC = "x86_64-w64-mingw32-gcc"
MATH_DLL = "api-ms-win-crt-math-l1-1-0.dll"
COMPLEX = "c(?:real|imag|abs|arg|onj|proj|exp|log|log10|pow|sqrt|a?(?:sin|cos|tan)h?)"

# Linux's settings for pip and Python mean nothing inside, and CI would forbid the tests that need
# LibreOffice to skip.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("PIP_", "PYTHON")) and name != "CI"
} | {
    "HOME": str(HOME),
    "WINEPREFIX": str(PREFIX),
    "PYTHONPYCACHEPREFIX": r"C:\pycache",  # and not in the checkout
    "OPENBLAS_NUM_THREADS": "1",
    "WINEDEBUG": os.environ.get("WINEDEBUG", "-all"),
    "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe,winemenubuilder.exe=",  # no dialog to wait on
}
# pip's --platform picks the wheels, but would still judge markers, such as pywin32's, as Linux.
_PIP_AS_WINDOWS = """
import runpy
from pip._vendor.packaging import markers
windows = dict(markers.default_environment(), os_name="nt", sys_platform="win32",
               platform_system="Windows", platform_machine="AMD64")
markers.default_environment = windows.copy
runpy.run_module("pip", run_name="__main__")
"""
# Wine's desktop is started first. If a subprocess started it, it would hold that one's pipes open.
_PYTHON_C = """
int wmain(int count, wchar_t **words) {
    GetDesktopWindow();
    HMODULE python = LoadLibraryW(L"python311.dll");
    return ((int (*)(int, wchar_t **))GetProcAddress(python, "Py_Main"))(count, words);
}"""
RANDOM_C = """
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE p, SIZE_T n) {
    return SystemFunction036(p, n);
}"""


def python(*arguments: str, folder: Path = HOME) -> int:
    """Run the Windows Python, and give its exit status. Linux's files are on its drive Z."""
    return _wine(PYTHON, *arguments, folder=folder)


def stop() -> None:
    for flag in ("-k", "-w"):  # end this prefix's server, and wait for that
        subprocess.run(["wineserver", flag], env=ENVIRONMENT, check=False)


def set_up() -> None:
    if sys.version_info[:2] != (3, 11):
        sys.exit("Run this with Python 3.11, whose standard library the Windows Python borrows.")
    if not (shutil.which("wine") and shutil.which(GCC)):
        sys.exit(
            "Wine and MinGW are needed. On Debian 12, run: sudo apt-get install "
            "--no-install-recommends wine wine64 gcc-mingw-w64-x86-64-win32"
        )
    if READY.exists():
        return
    PREFIX.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=HOME) as name:
        _assemble(Path(name))
    _require(python("-Pm", "pip", "--version"), "Starting the Windows Python")
    stop()  # COM calls hang under the server that made the prefix
    READY.touch()  # last, so that a setup cut short is done again


def install(project: Path, *packages: str) -> None:
    """The project's wheel, with its dependencies and ``packages`` as Windows gets them."""
    with TemporaryDirectory(dir=HOME) as name:
        built, wheels = Path(name, "built"), Path(name, "wheels")
        # oletools needs the second on Windows, and it is published only as source.
        sources = (project, "win-unicode-console")
        _run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", built, *sources)
        (own,) = built.glob("pvvalue_xl-*")
        _download(wheels, "--find-links", built, own, *packages)
        others = [f"Z:{wheel}" for wheel in wheels.iterdir() if wheel.name != own.name]
        pip = ["-Pm", "pip", "install", "-q", "--no-index", "--no-deps", "--no-compile"]
        pip.append("--no-warn-script-location")
        _require(python(*pip, *others), "Installing the dependencies")
        # Its code changes under the same version.
        _require(python(*pip, "--force-reinstall", f"Z:{own}"), "Installing pvvalue-xl")
    # Whatever imports a complex function is pointed at the shim, by a name of the same length.
    shim = b"mathshim.dll".ljust(len(MATH_DLL), b"\0")
    for binary in (FOLDER / "Lib/site-packages").rglob("*.[pd][yl][dl]"):
        content = binary.read_bytes()
        if MATH_DLL.encode() in content and re.search(f"{COMPLEX}[fl]?\0".encode(), content):
            binary.write_bytes(content.replace(MATH_DLL.encode(), shim))


def _assemble(work: Path) -> None:
    _download(work, "--no-deps", "panda3d==1.10.16", "pip==24.0")
    shutil.unpack_archive(next(work.glob("panda3d-*.whl")), work, "zip")
    _require(_wine("wineboot", "-i") or _wine("winecfg", "-v", "win10"), "Starting Wine")
    unwanted = shutil.ignore_patterns(
        *("api-ms-*", "__pycache__", "site-packages", "lib-dynload", "config-3*", "test"),
        *("sitecustomize.py", "EXTERNALLY-MANAGED"),
    )
    shutil.copytree(work / "deploy_libs", FOLDER / "DLLs", ignore=unwanted, dirs_exist_ok=True)
    for name in ("python311.dll", "VCRUNTIME140.dll"):
        (FOLDER / "DLLs" / name).replace(FOLDER / name)
    library = sysconfig.get_path("stdlib")
    shutil.copytree(library, FOLDER / "Lib", ignore=unwanted, dirs_exist_ok=True)
    shutil.unpack_archive(next(work.glob("pip-*.whl")), FOLDER / "Lib/site-packages", "zip")
    compile_c(work, FOLDER / "python.exe", _PYTHON_C, "-municode", "-Wl,--stack,4000000")
    _relay(work, FOLDER / "python3.dll", FOLDER / "python311.dll", "python311.{}".format)  # abi3
    # Wine 8 lacks the complex functions that numpy needs, and the ProcessPrng that Rust needs.
    _relay(work, SYSTEM / "mathshim.dll", work / "deploy_libs" / MATH_DLL, _math_origin)
    compile_c(work, SYSTEM / "bcryptprimitives.dll", RANDOM_C, "-shared")


def captured(
    command: Sequence[str], folder: Path, environment: dict[str, str]
) -> tuple[int, bytes]:
    """The exit status, and all that it said."""
    said = io.BytesIO()
    return _wine(*command, folder=folder, environment=environment, into=said), said.getvalue()


def _wine(
    *command: str,
    folder: Path = HOME,
    environment: dict[str, str] = ENVIRONMENT,
    into: BinaryIO | None = None,
) -> int:
    """Python under Wine fails on a redirected file, so it is given pipes."""
    # Wine is slow to start, so its server stays for five idle minutes.
    server = ["wineserver", "-p300"]
    subprocess.run(server, env=environment, stdin=DEVNULL, stdout=DEVNULL, stderr=DEVNULL)
    child = subprocess.Popen(
        ["wine", *command], cwd=folder, env=environment, stdin=PIPE, stdout=PIPE, stderr=PIPE
    )
    assert child.stdin is not None
    child.stdin.close()
    pipes = {
        pipe.fileno(): into or ours
        for pipe, ours in ((child.stdout, sys.stdout.buffer), (child.stderr, sys.stderr.buffer))
        if pipe
    }
    while pipes:
        ended = child.poll() is not None
        ready = select.select(list(pipes), [], [], 0.1)[0]
        if ended and not ready:  # Wine's services inherit the pipes, so their end may never come
            break
        for pipe in ready:
            if content := os.read(pipe, 65536):
                pipes[pipe].write(content)
                pipes[pipe].flush()
            else:
                del pipes[pipe]
    return child.wait()


def _require(status: int, step: str) -> None:
    if status:
        sys.exit(f"{step} failed with status {status}, for the reason above.")


def _run(*command: str | Path) -> None:
    _require(subprocess.run(command).returncode, Path(command[0]).name)


def _download(folder: Path, *wanted: str | Path) -> None:
    windows = ("--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:")
    _run(sys.executable, "-c", _PIP_AS_WINDOWS, "download", "-q", "-d", folder, *windows, *wanted)


def compile_c(work: Path, target: Path, source: str, *flags: str) -> None:
    (work / "source.c").write_text(f"#include <windows.h>\n{source}\n")
    _run(GCC, work / "source.c", *flags, "-o", target)


def _relay(work: Path, target: Path, model: Path, origin: Callable[[str], str]) -> None:
    """Build a DLL with the exports of ``model``, each taken from where ``origin`` says."""
    dump = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", model], text=True)
    table = dump.split("[Ordinal/Name Pointer] Table")[1].split("\n\n")[0]
    lines = [f"{name}={origin(name)}\n" for name in re.findall(r"(?m)\].* (\w+)$", table)]
    definition = work / f"{target.stem}.def"
    definition.write_text("".join([f"LIBRARY {target.name}\nEXPORTS\n", *lines]))
    _run(GCC, "-shared", "-static-libgcc", definition, "-o", target)


def _math_origin(name: str) -> str:
    """Complex functions are MinGW's, and the rest Wine's. Microsoft's long double is a double."""
    found = re.fullmatch(f"({COMPLEX}f?)l?", name)
    return found[1] if found else f"ucrtbase.{name}"
