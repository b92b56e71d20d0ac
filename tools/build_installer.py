"""Build the Windows installer on Linux, from the versions that tools/installer pins.

    python -m tools.build_installer -o FILE.exe

It needs the internet, micromamba and NSIS.
"""

import argparse
import importlib.util
import runpy
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.installer import runtime
from tools.requirements import ROOT

MOST_BYTES = 100_000_000
_TOOLS = {
    "makensis": "On Debian or Ubuntu, run: sudo apt-get install nsis",
    "micromamba": "See https://mamba.readthedocs.io",
}


def lacking() -> list[str]:
    said = [
        f"{tool} was not found. {fix}" for tool, fix in _TOOLS.items() if not shutil.which(tool)
    ]
    has_pip = importlib.util.find_spec("pip")
    return said if has_pip else [*said, "pip was not found. Run: python -m ensurepip"]


def build(output: Path) -> None:
    # Read without importing the package, whose dependencies the build does not need.
    version = runpy.run_path(str(ROOT / "pvvalue_xl/version.py"))["__version__"]
    with TemporaryDirectory() as name:
        folder, built = Path(name, "runtime"), Path(name, "built.exe")
        runtime.assemble(folder, Path(name))
        kilobytes = sum(path.stat().st_size for path in folder.rglob("*")) // 1024
        defined = {"VERSION": version, "RUNTIME": folder, "KILOBYTES": kilobytes}
        defined |= {"LICENCE": ROOT / "LICENSE", "OUTPUT": built}
        flags = (f"-D{key}={value}" for key, value in defined.items())
        runtime.run("makensis", "-V2", "-WX", *flags, runtime.HERE / "installer.nsi")
        if (size := built.stat().st_size) >= MOST_BYTES:
            sys.exit(f"The installer has {size:,} bytes, and must have under {MOST_BYTES:,}.")
        shutil.move(built, output)
    print(f"Wrote {output}: pvvalue-xl {version}, {size / 1e6:.1f} MB.")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Build the Windows installer.")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.exe")
    output = parser.parse_args(arguments).output
    if missing := lacking():
        sys.exit("\n".join(missing))
    if output.suffix.lower() != ".exe" or not output.parent.is_dir() or output.is_dir():
        sys.exit(f"The output is {output}. Name an .exe file in a folder that exists.")
    build(output)


if __name__ == "__main__":
    main()
