"""The effective date, the system's age, and the years that are left to value."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import (
    Computed,
    Conflict,
    Constant,
    Refused,
    Source,
    Topic,
    default,
    fixed_source,
    note,
    refusal,
    warning,
    working,
)
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import from_serial, to_serial, years_of
from pvvalue_xl.formula import DATE, shown, when
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.group import Column

_BY_DATE = "from the install date"
_USED, _MEASURED = "age_years_used>0", 'degradation_included_used="yes"'


@dataclass(frozen=True)
class Age(Topic):
    heading = "Date and age"

    days_a_year = Constant("Days in a year", 365.25)
    # An age is often typed in whole years.
    age_agrees_within = Constant("An age may differ from the install date's by (years)", 1)

    @default(
        "Today, while no date is entered",
        when('AND(effective_date_text="",zip_text&size_w_text<>"")', "TODAY()"),
        DATE,
        source='"today; enter a date, or the value will move with the calendar"',
    )
    def effective_date(self) -> Floats:
        return np.asarray(to_serial(self.entered.columns.today))

    @effective_date.source
    def _(self, row: int) -> Source:
        return Source("today", self.as_of(row))

    @Computed
    def effective_year(self) -> Ints:
        return years_of(self.effective_date)

    @working(
        "Age by the install date (years)",
        when(
            'AND(install_date_read<>"",effective_date_used<>"")',
            "(effective_date_used-install_date_read)/days_a_year",
        ),
    )
    def age_by_date(self) -> Floats:
        return (self.effective_date - self.entered.install_date.values) / self.days_a_year

    @default(
        "Default age (years)",
        when('install_date_text=""', "age_years_default", "age_by_date"),
        source=f'IF(install_date_text="",{fixed_source(Entered.age_years)},"{_BY_DATE}")',
    )
    def age_years(self) -> Floats:
        return np.where(self._is_possible, self.age_by_date, self.entered.age_years.values)

    @age_years.overrules('install_date_text<>""')
    def _(self) -> Mask:
        return self.entered.install_date.given

    @age_years.source
    def _(self, row: int) -> Source | None:
        is_dated = self.entered.install_date.given[row]
        return Source(_BY_DATE, self.as_of(row)) if is_dated else None

    @working(
        "Warranty left (years)",
        when('AND(readable,age_years_used<>"")', "warranty_years_used-age_years_used"),
    )
    def remaining_years(self) -> Floats:
        return self.entered.warranty_years.values - self.age_years

    @working("Years of wear to deduct", when("ok", f"IF({_MEASURED},0,age_years_used)"))
    def degraded_years(self) -> Floats:
        return np.where(self.entered.degradation_included.yes, 0, self.age_years)

    @refusal(
        Conflict(
            Entered.install_date,
            'IF(age_by_date="",FALSE,OR(age_by_date<age_years_least,age_by_date>age_years_most))',
            f'"Install date is "&{shown("install_date_read", DATE)}&", which is after the '
            'effective date or too long before it. Correct it, or clear it."',
        ),
        Conflict(
            Entered.install_date,
            'IF(OR(age_by_date="",age_years_read=""),FALSE,'
            "ABS(age_by_date-age_years_read)>age_agrees_within)",
            '"Install date makes the age "&TEXT(age_by_date,"0.0")&" years, but System age is "'
            '&age_years_text&". Enter only one of them."',
        ),
        basic=True,
    )
    def dates_disagree(self) -> Refused:
        installed, typed = self.entered.install_date, self.entered.age_years

        def dates(row: int) -> str:
            return (
                f"install_date is {installed.show(row)}, and effective_date is {self.as_of(row)}."
            )

        yield (
            installed.given & ~self._is_possible,
            lambda row: (
                f"{dates(row)} The age must be {typed.field.kind.accepts()}. Correct the date; for "
                "a system not yet built, leave install_date blank."
            ),
        )
        apart = abs(self.age_by_date - typed.values) > self.age_agrees_within
        yield (
            typed.given & self._is_possible & apart,
            lambda row: (
                f"{dates(row)} That is {self.age_by_date[row]:.1f} years, but age_years is "
                f"{quote(typed.values[row])}. Enter only one of age_years and install_date."
            ),
        )

    @warning(
        "The system is past its warranty, so the method gives it no value.", "remaining_years<=0"
    )
    def past_warranty(self) -> Mask:
        return self.remaining_years <= 0

    @note(
        "Both an age and an install date were entered; the date is used.",
        'AND(age_years_text<>"",install_date_text<>"")',
    )
    def age_from_date(self) -> Mask:
        return self.entered.age_years.given & self.entered.install_date.given

    @note(
        "The entered output is taken as output when new, and degraded for age.",
        f'AND({_USED},annual_kwh_text<>"",NOT({_MEASURED}))',
    )
    def output_when_new(self) -> Mask:
        return (self.age_years > 0) & self.entered.annual_kwh.given & ~self.output_as_measured

    @note(
        "Output is taken as recently measured: past degradation is not deducted.",
        f"AND({_USED},{_MEASURED})",
    )
    def output_as_measured(self) -> Mask:
        return (self.age_years > 0) & self.entered.degradation_included.yes

    @warning(
        "Degradation is marked as included, but no output or derate was entered.",
        f'AND({_USED},{_MEASURED},annual_kwh_text="",derate_text="")',
    )
    def nothing_measured(self) -> Mask:
        return self.output_as_measured & ~self.entered.annual_kwh.given & ~self.entered.derate.given

    def idle(self, row: int) -> Iterator[Column[np.float64]]:
        if self.age_years[row] == 0:
            yield self.entered.degradation_included

    def as_of(self, row: int) -> str:
        return from_serial(self.effective_date[row]).isoformat()

    @Computed
    def _is_possible(self) -> Mask:
        """There is an install date, and it gives an age that could have been entered."""
        return Entered.age_years.kind.plain(self.age_by_date)
