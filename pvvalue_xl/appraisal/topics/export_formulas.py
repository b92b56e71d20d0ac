"""The formulas that read an export rule. The subject, its other terms and each sale need them.

``row`` is a cell that holds a row of the Export rules sheet.
"""

from collections.abc import Sequence
from typing import NamedTuple

from pvvalue_xl.formula import entered_or, last_row_up_to
from pvvalue_xl.reference.export_terms import KEY_STEP, NO_END_YEARS

NO_END = f"{NO_END_YEARS:g}"
CURVES = ("instant", "month", "year")
SUBJECT_SHARES = tuple(f"share_by_{curve}" for curve in CURVES)


def row_on(day: str, schedule: str = "terms_schedule") -> str:
    return last_row_up_to("terms_key", f"{schedule}*{KEY_STEP}+{day}")


def application(installed: str, row: str) -> str:
    made_it = f"{installed}<=N(INDEX(terms_old_until,{row}))"
    return f"IF({made_it},INDEX(terms_kind_since,{row})-1,{installed})"


def share_on_curve(curve: str, ratio: str, step: str) -> str:
    x_0, x_1, y_0, y_1 = (
        f"INDEX(curve_{column},{step}{after})"
        for column in ("ratio", curve)
        for after in ("", "+1")
    )
    within = f"{y_0}+({y_1}-{y_0})*({ratio}-{x_0})/({x_1}-{x_0})"
    return f"IF({ratio}>{x_1},1-(1-{y_1})*{x_1}/{ratio},{within})"


def share(row: str, shares: Sequence[str] = SUBJECT_SHARES) -> str:
    return f"CHOOSE(INDEX(terms_netting,{row}),{','.join(shares)},1)"


def rate(row: str, utility_rate: str) -> str:
    return f"INDEX(terms_price,{row})+INDEX(terms_share,{row})*{utility_rate}"


def later_rate(row: str, utility_rate: str, later_row: str = "later_row") -> str:
    """Where the terms do not change, neither does a rate that was entered."""
    is_same = f'AND(by_rule,export_rate_text<>"",{row}={later_row})'
    return f"IF({is_same},export_rate_read,{rate(later_row, utility_rate)})"


def growth(row: str, escalation: str) -> str:
    """Of the export rate. A workbook of an earlier format has no mark of a locked price."""
    is_locked = f'IF(AND(by_rule,export_rate_text=""),INDEX(terms_locked,{row})="yes",FALSE)'
    return f"IF({is_locked},0,{escalation})"


def years_left(row: str, applied: str) -> str:
    by_years = f"INDEX(terms_years,{row})-(effective_date_used-{applied})/days_a_year"
    by_date = f"(INDEX(terms_until,{row})-effective_date_used)/days_a_year"
    return f"MAX(0,MIN({by_years},{by_date}))"


def worth(utility_rate: str, exported: str, export_rate: str) -> str:
    return f"{utility_rate}*(1-{exported})+{export_rate}*{exported}"


def part_on_present_terms(years: str, year: str) -> str:
    """Without MIN and MAX, so that ``year`` may be a whole column."""
    return f"(({years}>={year})+({years}<{year})*({years}>{year}-1)*({years}-{year}+1))"


class Terms(NamedTuple):
    """Formulas for what a kWh is worth in each year. The defaults are the subject's own."""

    price: str = "first_price"
    export_part: str = "export_part"
    export_growth: str = "export_escalation_used"
    later_price: str = "later_price"
    years: str = "present_years"
    fee: str = "solar_fee_used"
    growth: str = "escalation_used"

    @classmethod
    def named(cls, name: str, growth: str = "escalation_used") -> "Terms":
        """From the cells of `terms_of`."""
        return cls._make([*(f"{name}_{key}" for key in cls._fields[:-1]), growth])

    def price_in(self, year: str, part: str) -> str:
        """``part`` is how much of the year is on the present terms."""
        usual = f"(({self.price}-{self.export_part})*{part}+{self.later_price}*(1-{part}))"
        exported = f"{self.export_part}*{part}*(1+{self.export_growth})^({year}-1)"
        return f"({usual}*(1+{self.growth})^({year}-1)+{exported})"

    def value(self) -> str:
        """The subject's average value on these terms."""
        price = self.price_in("year_n", part_on_present_terms(self.years, "year_n"))
        savings = f"year_kwh*{price}-{self.fee}*12*by_year_kw*(1+{self.growth})^(year_n-1)"
        return f"MAX(0,SUMPRODUCT(({savings}+year_net-year_savings)*year_factor_middle))"


def terms_of(
    name: str,
    applied: str,
    utility_rate: str,
    shares: Sequence[str] = SUBJECT_SHARES,
    escalation: str = "escalation_used",
    schedule: str = "terms_schedule",
) -> dict[str, tuple[str, str]]:
    """Labels and formulas for a system that shares the subject's entered terms.

    The cell of each key must be named ``name_key``.
    """
    row, later = f"{name}_rule", f"{name}_later_rule"
    unruled = "export_share_used" if shares is SUBJECT_SHARES else "0"  # a meter may set it

    def ruled(field: str, formula: str, otherwise: str = "0", applies: str = "by_rule") -> str:
        return entered_or(field, f"IF({applies},{formula},{otherwise})")

    def blend(prefix: str) -> str:
        return worth(utility_rate, f"{name}_{prefix}share", f"{name}_{prefix}export_rate")

    return {
        "rule": ("Row of its export rule", f"IF(has_rule,{row_on(applied, schedule)},0)"),
        "later_rule": (
            "Row of the later rule",
            f"IF(has_rule,{row_on('effective_date_used', schedule)},0)",
        ),
        "share": ("Export share", ruled("export_share", share(row, shares), unruled)),
        "export_rate": ("Export rate ($/kWh)", ruled("export_rate", rate(row, utility_rate))),
        "export_growth": ("Its growth", entered_or("export_escalation", growth(row, escalation))),
        "years": ("Years on those terms", ruled("export_years", years_left(row, applied), NO_END)),
        "later_share": (
            "Later export share",
            ruled("later_export_share", share(later, shares), applies="has_rule"),
        ),
        "later_export_rate": (
            "Later export rate ($/kWh)",
            ruled("later_export_rate", later_rate(row, utility_rate, later), applies="has_rule"),
        ),
        "fee": ("Solar fee ($ a kW a month)", ruled("solar_fee", f"INDEX(terms_fee,{row})")),
        "price": ("Worth of a kWh ($)", blend("")),
        "export_part": ("The part that exports earn ($)", f"{name}_share*{name}_export_rate"),
        "later_price": ("Its worth on the later terms ($)", blend("later_")),
    }
