"""The rest of the system: a battery, certificates, and the worth of a lease to whoever takes it.

Each is a line of its own at the middle discount rate, and none is part of the income value. The
Extras sheet is their twin.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from pvvalue_xl.appraisal.refusals import Refused, needed, needs, refusal
from pvvalue_xl.appraisal.topic import Cell, Computed, Constant, Topic, working
from pvvalue_xl.appraisal.topics.income import Income
from pvvalue_xl.core import battery, income
from pvvalue_xl.core.arrays import Floats, Ints, Mask, among
from pvvalue_xl.core.exports import INSTANT
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import PER_KWH, PERCENT, when
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.group import FieldColumn

_DAYS_HELD = f"battery_kwh_used*{battery.DAYS_A_YEAR}/annual_kwh_used"
_HAS_BATTERY = "N(battery_kwh_used)>0"


def _moved_formula(prefix: str, row: str, has_row: str) -> str:
    share, rate = (f"N({prefix}export_{name}_used)" for name in ("share", "rate"))
    by_rule = f"IF({has_row},INDEX(terms_netting,{row})={INSTANT + 1},FALSE)"
    unentered = by_rule if prefix else f"OR(by_meter_alone,{by_rule})"
    is_instant = f'IF({prefix}export_share_text="",{unentered},{share}<1)'
    moved = f"MIN(battery_can_move,battery_most*{share})"
    return when(
        "ok", f"IF(AND({is_instant},battery_round_trip*utility_rate_used>{rate}),{moved},0)"
    )


def _gain_formula(prefix: str) -> str:
    gain = f"(battery_round_trip*utility_rate_used-N({prefix}export_rate_used))"
    return when("ok", f"battery_{prefix}moves*{gain}")


@dataclass(frozen=True)
class Extras(Topic):
    heading = "Battery, certificates and lease"

    income: Income

    battery_most = Constant(
        "A battery moves at most this share of exports", battery.MOST_OF_EXPORTS
    )
    # A model compiled this list. It only prompts a question, and sets no price.
    certificate_states = Constant("Flag: certificates in", "CT DC DE IL MA MD MN NJ NM OH PA RI VA")
    battery_round_trip = Constant("Share of a stored kWh that comes back", battery.ROUND_TRIP)

    @working(
        "Share of output that the battery can move",
        when(
            "ok",
            f"IF({_HAS_BATTERY},"
            f"SUMPRODUCT(({_DAYS_HELD}>held_days)*({_DAYS_HELD}-held_days)*held_bend),0)",
        ),
        PERCENT,
    )
    def battery_can_move(self) -> Floats:
        kwh = self.entered.battery_kwh.or_else(0.0)
        return battery.share_it_can_move(kwh, self.income.output.annual_kwh)

    battery_moves = Cell(
        "Share that it moves, on the present terms",
        _moved_formula("", "present_row", "by_rule"),
        PERCENT,
    )
    battery_later_moves = Cell(
        "And on the later terms", _moved_formula("later_", "later_row", "has_rule"), PERCENT
    )
    battery_gain = Cell("It adds to each kWh, on the present terms ($)", _gain_formula(""), PER_KWH)
    battery_later_gain = Cell("And on the later terms ($)", _gain_formula("later_"), PER_KWH)
    battery_forgoes = Cell(
        "Export pay that it forgoes ($)", when("ok", "-battery_moves*export_rate_used"), PER_KWH
    )

    @working(
        "Years that the battery has left", when("ok", "MAX(0,battery_years_used-age_years_used)")
    )
    def battery_left(self) -> Floats:
        return np.maximum(0, self.entered.battery_years.values - self.income.age.age_years)

    @Computed
    def battery_value(self) -> Floats:
        def of(rows: Ints) -> Floats:
            systems = self.income.systems[rows].savings_only(self.battery_left[rows])
            no_fee, exports, entered = np.zeros(len(rows)), self.income.exports, self.entered
            gain, forgone = self._gain(
                entered.export_share, exports.present_row, exports.export_share, exports.export_rate
            )
            later = map(np.nan_to_num, (exports.later_export_share, exports.later_export_rate))
            later_gain, _ = self._gain(entered.later_export_share, exports.later_row, *later)
            gains = replace(
                systems,
                panels=tuple(each._replace(fee_dollars=no_fee) for each in systems.panels),
                price_per_kwh=gain[rows],
                export_price_per_kwh=forgone[rows],
                later_price_per_kwh=later_gain[rows],
            )
            return np.asarray(income.discounted(gains, self._rate[None, rows])[0])

        return _only_in(self._has_battery, of, 0)

    @Computed
    def srec_value(self) -> Floats:
        dollars, years = self.entered.srec_income, self.entered.srec_years

        def of(rows: Ints) -> Floats:
            flat = np.zeros(len(rows))
            return income.level_value(
                dollars.values[rows], flat, years.values[rows], self._rate[rows]
            )

        return _only_in(dollars.given & years.given, of, 0)

    @working(
        "A lease can be valued",
        '=AND(ok,third_party,solar_payment_used<>"",payment_years_text<>"")',
    )
    def has_lease(self) -> Mask:
        has_terms = self.entered.solar_payment.given & self.entered.payment_years.given
        return self.income.title.third_party & has_terms

    @Computed
    def lease_value(self) -> Floats:
        """NaN where there is no lease, or its payment or term is not known."""
        entered = self.entered

        def of(rows: Ints) -> Floats:
            years, rate = entered.payment_years.values[rows], self._rate[rows]
            saved = income.discounted(self.income.systems[rows].savings_only(years), rate[None])
            yearly, growth = 12 * entered.solar_payment.values, entered.payment_escalation.values
            return np.asarray(
                saved[0] - income.level_value(yearly[rows], growth[rows], years, rate)
            )

        return _only_in(self.has_lease, of, np.nan)

    @refusal(
        needed(Entered.srec_years, Entered.srec_income),
        needed(Entered.payment_years, Entered.solar_payment)._replace(
            condition='AND(payment_years_text<>"",solar_payment_used="")'
        ),
    )
    def years_without_dollars(self) -> Refused:
        yield from needs(self.entered.srec_years, self.entered.srec_income)
        yield from needs(self.entered.payment_years, self.entered.solar_payment)

    @note(
        "The battery is recorded, and not valued.", f"AND({_HAS_BATTERY},battery_value=0)", fact=""
    )
    def battery(self) -> Mask:
        return np.asarray(self._has_battery & (self.battery_value == 0))

    @note(
        "Under these export terms a battery saves nothing on the bill. Backup power is not "
        "income, so only sales can show what buyers pay for it.",
        f"AND({_HAS_BATTERY},battery_value=0,battery_left>0,years_left>0)",
        fact="",
    )
    def backup_not_income(self) -> Mask:
        return self.battery & (self.battery_left > 0) & ~self.income.age.is_spent

    @note(
        "The battery is valued on a line of its own, from simulated homes. It is not part of the "
        "income value, and backup power is not counted.",
        "battery_value>0",
        fact="",
    )
    def battery_valued(self) -> Mask:
        return self.battery_value > 0

    @note(
        "Renewable energy certificate income is recorded, and not valued.",
        "AND(N(srec_income_used)>0,srec_value=0)",
    )
    def srecs(self) -> Mask:
        return np.asarray((self.entered.srec_income.values > 0) & (self.srec_value == 0))

    @warning(
        "Certificates follow a contract, and not the deed, so they may not pass to a buyer.",
        "srec_value>0",
        fix="Ask whether they transfer before you count their value.",
    )
    def srec_transfer(self) -> Mask:
        return self.srec_value > 0

    @note(
        "In this state a system may earn certificates or a yearly incentive, which can be worth "
        "thousands of dollars. None is counted here.",
        'AND(srec_income_text="",state<>"",ISNUMBER(FIND(state,certificate_states)))',
        fix="Ask who holds them, and enter srec_income and srec_years.",
    )
    def ask_about_certificates(self) -> Mask:
        states = self.certificate_states.encode().split()
        in_state = among(self.income.output.site.state, states)
        return in_state & ~self.entered.srec_income.given

    @note(
        "The lease itself is not valued, as its remaining term is not known.",
        'AND(third_party,solar_payment_used<>"",payment_years_text="")',
        fix="Enter the years of payments that are left.",
    )
    def lease_unvalued(self) -> Mask:
        return self.income.title.third_party & self.entered.solar_payment.given & ~self.has_lease

    @warning(
        "The lease's payments exceed its savings, so it is a burden on a buyer.", "N(lease_value)<0"
    )
    def lease_is_a_burden(self) -> Mask:
        return self.lease_value < 0

    @warning(
        "The lease outlasts the module warranty. Its last payments are counted, but no savings "
        "in those years.",
        "AND(has_lease,N(payment_years_used)>years_left+1/12)",
        fix="Check the warranty's term.",
    )
    def lease_outlasts_warranty(self) -> Mask:
        beyond = self.entered.payment_years.values > self.income.age.years_left + 1 / 12
        return self.has_lease & beyond

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        if not self._has_battery[row]:
            yield self.entered.battery_years
        if not self.has_lease[row]:
            yield self.entered.payment_escalation

    def _gain(
        self, own: FieldColumn[np.float64], rule: Ints, share: Floats, rate: Floats
    ) -> tuple[Floats, Floats]:
        """An entered share is taken to be of instant netting, unless it is all of the output."""
        exports = self.income.exports
        by_rule = exports.has_rule & (exports.table.netting[rule] == INSTANT)
        by_meter = exports.by_meter_alone & (own.field is Entered.export_share)
        is_instant = np.where(own.given, share < 1, by_rule | by_meter)
        can_move = np.where(is_instant, self.battery_can_move, 0)
        return battery.gain_per_kwh(can_move, share, exports.price.utility_rate, rate)

    @property
    def _has_battery(self) -> Mask:
        return self.entered.battery_kwh.values > 0

    @property
    def _rate(self) -> Floats:
        return np.asarray(self.income.discounting.rates[1])


def _only_in(where: Mask, compute: Callable[[Ints], Floats], otherwise: float) -> Floats:
    """Most rows have none of these, and so cost nothing."""
    values, rows = np.full(len(where), float(otherwise)), np.flatnonzero(where)
    if len(rows):
        values[rows] = compute(rows)
    return values
