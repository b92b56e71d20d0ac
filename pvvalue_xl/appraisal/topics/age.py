"""The effective date, the system's age, and the years that are left to value."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.refusals import Conflict, Refused, refusal, wrong
from pvvalue_xl.appraisal.topic import (
    Cell,
    Computed,
    Constant,
    Source,
    Topic,
    default,
    fixed_source,
    working,
)
from pvvalue_xl.appraisal.topics.measured import Measured
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import from_serial, to_serial, years_of
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import DATE, entered_or, shown, when
from pvvalue_xl.inputs.fields import FIELDS, NUMBERED, Entered
from pvvalue_xl.inputs.group import FieldColumn
from pvvalue_xl.spelling.cells import quote

_BY_DATE = "from the install date"
_HOLDS_WEAR = "the output was measured"
_USED, _MEASURED = "age_years_used>0", 'degradation_included_used="yes"'
_NEWEST = f"MIN({','.join(f'array_age_{n}' for n, _ in NUMBERED)})"
_AFTER_EFFECTIVE_DATE = "That is after the effective date. Correct it, or leave that array out."
_BEFORE_FIRST = (
    "That is before the first array went into service. Enter the oldest array first, with its own "
    "install date."
)


def life_left(age: str) -> str:
    """The formula for `Age.life_left`."""
    return entered_or("remaining_years", f"warranty_years_used-{age}")


def _age_cell(array: tuple[int, str]) -> Cell:
    number, s = array
    by_date = f"(effective_date_used-install_date{s}_read)/days_a_year"
    own = f'IF(OR(install_date{s}_read="",effective_date_used=""),age_years_used,{by_date})'
    return Cell(f"Age of array {number} (years)", f"={own if s else 'age_years_used'}")


def _addition_conflicts(number: int, s: str) -> Iterator[Conflict]:
    leeway = 'IF(AND(install_date_text="",age_years_text<>""),age_agrees_within,0)'
    for wrong_age, fix in (
        ("<0", _AFTER_EFFECTIVE_DATE),
        (f">N(age_years_used)+{leeway}", _BEFORE_FIRST),
    ):
        yield Conflict(
            FIELDS[f"install_date{s}"],
            f'AND(install_date{s}_read<>"",N(array_age_{number}){wrong_age})',
            f'"Install date {number} is "&{shown(f"install_date{s}_read", DATE)}&". {fix}"',
        )


@dataclass(frozen=True)
class Age(Topic):
    heading = "Date and age"

    measured: Measured

    days_a_year = Constant("Days in a year", 365.25)
    # An age is often typed in whole years.
    age_agrees_within = Constant("An age may differ from the install date's by (years)", 1)
    usual_life_years = Constant("Flag: age and remaining life together over (years)", 35)

    @default(
        "Today, while no date is entered",
        when('AND(effective_date_text="",zip_text&size_w_text&panels_text<>"")', "TODAY()"),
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
        return self._age_on(self.entered.install_date)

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
        "Installed on",
        when(
            'AND(readable,age_years_used<>"",effective_date_used<>"")',
            'IF(install_date_text="",MAX(1,ROUND(effective_date_used-age_years_used*days_a_year,0)),'
            "install_date_read)",
        ),
        DATE,
    )
    def installed(self) -> Floats:
        by_age = np.floor(self.effective_date - self.age_years * self.days_a_year + 0.5)
        return self.entered.install_date.or_else(np.maximum(1, by_age))

    array_age_1, array_age_2, array_age_3, array_age_4 = map(_age_cell, NUMBERED)

    @Computed
    def by_array(self) -> list[Floats]:
        """The age of each of the four arrays [years]. One with no date is as old as the first."""
        dates = (addition.install_date for addition in self.entered.additions)
        later = (
            np.where(date.given, self._age_on(date), self.age_years)
            if date.given.any()
            else self.age_years
            for date in dates
        )
        return [self.age_years, *later]

    @Computed
    def has_additions(self) -> Mask:
        dated = [addition.install_date.given for addition in self.entered.additions]
        return np.asarray(np.any(dated, axis=0))

    @working(
        "Life left in the newest array (years)",
        when(
            'AND(readable,age_years_used<>"")',
            life_left(_NEWEST),
        ),
    )
    def years_left(self) -> Floats:
        newest = np.min(self.by_array, axis=0) if self.has_additions.any() else self.age_years
        return self.life_left(np.maximum(0, newest))

    def life_left(self, age_years: Floats) -> Floats:
        """Of panels of this age: the appraiser's own figure, or else what the warranty has left."""
        by_warranty = self.entered.warranty_years.values - age_years
        return np.asarray(self.entered.remaining_years.or_else(by_warranty))

    @working(
        "Years that are valued",
        when(
            'years_left<>""',
            'IF(holding_years_text="",years_left,MIN(years_left,holding_years_read))',
        ),
    )
    def valued_years(self) -> Floats:
        return np.asarray(np.fmin(self.years_left, self.entered.holding_years.values))

    @default(
        "Past wear is in the output",
        when("is_measured", '"yes"', "degradation_included_default"),
        source=f'IF(is_measured,"{_HOLDS_WEAR}",{fixed_source(Entered.degradation_included)})',
    )
    def degradation_included(self) -> Floats:
        return np.where(self.measured.is_measured, 1, self.entered.degradation_included.values)

    @degradation_included.source
    def _(self, row: int) -> Source | None:
        production = self.measured.production
        return Source(_HOLDS_WEAR, production.source.as_of) if production else None

    wear_counts = Cell("Past wear is deducted", f"=NOT({_MEASURED})")

    def degraded_years(self, age_years: Floats) -> Floats:
        return np.where(self.degradation_included == 1, 0, age_years)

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

    @refusal(*(conflict for n, s in NUMBERED[1:] for conflict in _addition_conflicts(n, s)))
    def addition_out_of_order(self) -> Refused:
        is_typed = self.entered.age_years.given & ~self.entered.install_date.given
        oldest = self.age_years + self.age_agrees_within * is_typed
        for addition in self.entered.additions:
            date = addition.install_date
            if date.given.any():
                age = self._age_on(date)
                yield age < 0, wrong(date, _AFTER_EFFECTIVE_DATE)
                yield age > oldest, wrong(date, _BEFORE_FIRST)

    @warning(
        "No age or install date was entered, so the system is valued as new.",
        'age_years_text&install_date_text=""',
        fix="Enter one, or an age of 0 if it is new.",
    )
    def age_assumed(self) -> Mask:
        return ~self.entered.age_years.given & ~self.entered.install_date.given

    @note(
        "Panels were added later. Each array ages by its own date, while the inverter and the "
        "export terms follow the first. An addition can end a utility's older terms.",
        f"{_NEWEST}<age_years_used-1/12",
    )
    def panels_added(self) -> Mask:
        """Both sides of an east and west roof have a date, and so may any second roof face."""
        if not self.has_additions.any():
            return self.has_additions
        return np.asarray(np.min(self.by_array, axis=0) < self.age_years - 1 / 12)

    @note(
        "Only the holding period is valued, and not the later years of the system's life.",
        "valued_years<years_left",
    )
    def holding_period(self) -> Mask:
        return self.valued_years < self.years_left

    @warning(
        "The system is past its warranty, so the method gives it no value.",
        'AND(years_left<=0,remaining_years_text="")',
    )
    def past_warranty(self) -> Mask:
        return self.is_spent & ~self.entered.remaining_years.given

    @note(
        "Panels often outlast their warranty.",
        past_warranty.flag.formula,
        fix="If these still work, enter your own opinion of their life as remaining_years.",
    )
    def may_outlast_warranty(self) -> Mask:
        return self.past_warranty

    @Computed
    def is_spent(self) -> Mask:
        return self.years_left <= 0

    @note(
        "The appraiser's own remaining life is used, in place of what the warranty has left.",
        'remaining_years_text<>""',
    )
    def own_remaining_life(self) -> Mask:
        return self.entered.remaining_years.given

    @warning(
        "The remaining life takes the system past an age of 35, which few are known to reach.",
        "AND(N(remaining_years_read)>0,age_years_used+N(remaining_years_read)>usual_life_years)",
        fix="Support it with an inspection and the measured output.",
    )
    def long_life(self) -> Mask:
        years = self.entered.remaining_years.values
        return np.asarray((years > 0) & (self.age_years + years > self.usual_life_years))

    @note(
        "Both an age and an install date were entered; the date is used.",
        'AND(age_years_text<>"",install_date_text<>"")',
        fact="",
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
        return np.asarray((self.age_years > 0) & (self.degradation_included == 1))

    @warning(
        "Degradation is marked as included, but no output or derate was entered.",
        f'AND({_USED},{_MEASURED},annual_kwh_text="",derate_text="")',
        fact="No wear is deducted for past years, though the output was not measured.",
    )
    def nothing_measured(self) -> Mask:
        return self.output_as_measured & ~self.entered.annual_kwh.given & ~self.entered.derate.given

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        if self.age_years[row] == 0 and not self.measured.production:
            yield self.entered.degradation_included

    def as_of(self, row: int) -> str:
        return from_serial(self.effective_date[row]).isoformat()

    def _age_on(self, installed: FieldColumn[np.float64]) -> Floats:
        return (self.effective_date - installed.values) / self.days_a_year

    @Computed
    def _is_possible(self) -> Mask:
        """There is an install date, and it gives an age that could have been entered."""
        return Entered.age_years.kind.plain(self.age_by_date)
