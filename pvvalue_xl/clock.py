"""The one place that asks what day it is."""

import os
from datetime import date

from pvvalue_xl.errors import InputError


def today() -> date:
    """``PVVALUE_TODAY`` stands in for the calendar, so that a test or a rerun can fix the day."""
    if not (chosen := os.environ.get("PVVALUE_TODAY")):
        return date.today()
    try:
        return date.fromisoformat(chosen)
    except ValueError:
        raise InputError(
            f"PVVALUE_TODAY is {chosen!r}. Set it to a date such as 2026-11-12, or clear it."
        ) from None
