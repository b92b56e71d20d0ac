"""Run the tests in Windows Python under Wine, with Windows' wheels and xlwings' real DLL.

    python3.11 -m tools.under_wine [--lowest] [pytest's arguments]

With --lowest, the dependencies are at the least versions that pyproject.toml allows.
"""

import sys

from tools import requirements, winpython


def main(arguments: list[str]) -> int:
    pins = requirements.lowest() if "--lowest" in arguments else []
    for_pytest = [each for each in arguments if each != "--lowest"]
    winpython.set_up()
    try:
        # The add-in starts the installed package, and not the checkout.
        winpython.install(requirements.ROOT, *requirements.for_tests(), *pins)
        pytest = ("-m", "pytest", "-p", "no:cacheprovider", *for_pytest)
        return winpython.python(*pytest, folder=requirements.ROOT)
    finally:
        winpython.stop()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
