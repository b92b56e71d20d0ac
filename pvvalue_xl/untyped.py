"""Names for the values whose types cannot be checked, so that each use says why."""

from typing import Any, TypeAlias

# Parsed JSON. Its reader checks the shape by catching what a wrong one raises.
Json: TypeAlias = Any

# An object of a library whose type hints are missing or wrong for it, as some of openpyxl's are.
Untyped: TypeAlias = Any
