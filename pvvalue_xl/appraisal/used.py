"""What is used: every topic's figures, worked out from what was entered."""

from collections.abc import Mapping
from typing import Any

from pvvalue_xl.appraisal.topic import Default, Topic
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.arrays import Arrays
from pvvalue_xl.appraisal.topics.conditions import Conditions
from pvvalue_xl.appraisal.topics.cost import Cost
from pvvalue_xl.appraisal.topics.cutoff import Cutoff
from pvvalue_xl.appraisal.topics.discounting import Discounting
from pvvalue_xl.appraisal.topics.doubts import Doubts
from pvvalue_xl.appraisal.topics.export_flags import ExportFlags
from pvvalue_xl.appraisal.topics.export_wording import ExportWording
from pvvalue_xl.appraisal.topics.exports import Exports
from pvvalue_xl.appraisal.topics.extras import Extras
from pvvalue_xl.appraisal.topics.income import Income
from pvvalue_xl.appraisal.topics.lender import Lender
from pvvalue_xl.appraisal.topics.measured import NO_FILES, Files, Measured
from pvvalue_xl.appraisal.topics.measured_flags import MeasuredFlags
from pvvalue_xl.appraisal.topics.output import LiveFigure, Output
from pvvalue_xl.appraisal.topics.price import Price
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.appraisal.topics.state_prices import StatePrice
from pvvalue_xl.appraisal.topics.title import Title
from pvvalue_xl.appraisal.topics.upkeep import Upkeep
from pvvalue_xl.appraisal.topics.utility import Utility
from pvvalue_xl.core.arrays import Mask
from pvvalue_xl.inputs.fields import ARRAY_SUFFIXES, Entered
from pvvalue_xl.reference import Reference

# In the order in which their refusals and flags are shown.
TOPICS: tuple[type[Topic], ...] = (
    *(Site, Title, Measured, MeasuredFlags, Arrays, Output, Age, Upkeep),
    *(Utility, StatePrice, Price, Exports, ExportFlags, ExportWording),
    *(Discounting, Cost, Income, Cutoff, Doubts),
    *(Extras, Lender, Conditions),
)

# By field: the topic and the rule that give its default. Every array's tilt has the same one.
DEFAULTS: dict[str, tuple[type[Topic], Default[Any]]] = {
    rule.name: (topic, rule) for topic in TOPICS for rule in topic.rules(Default)
}
DEFAULTS |= {Entered.tilt.name + suffix: (Site, Site.tilt) for suffix in ARRAY_SUFFIXES}


class Used:
    """Nothing is worked out until it is asked for, so one step costs only that step."""

    def __init__(
        self,
        entered: Entered,
        reference: Reference,
        live: Mapping[int, LiveFigure] | None = None,
        files: Files = NO_FILES,
    ) -> None:
        self.entered, self.reference = entered, reference
        self.site = site = Site(entered, reference)
        self.title = title = Title(entered)
        self.measured = measured = Measured(entered, *files)
        self.age = age = Age(entered, measured)
        self.arrays = arrays = Arrays(entered, site, age)
        self.output = output = Output(entered, site, arrays, measured, live or {})
        self.upkeep = upkeep = Upkeep(entered, age, output)
        self.utility = utility = Utility(entered, site, age)
        self.state = state = StatePrice(entered, site, age)
        self.price = price = Price(entered, site, utility, state)
        self.exports = exports = Exports(entered, site, age, output, utility, price)
        self.export_flags = ExportFlags(entered, age, exports)
        self.export_wording = ExportWording(entered, exports, self.export_flags)
        self.measured_flags = MeasuredFlags(entered, measured, exports)
        self.discounting = discounting = Discounting(entered, site, age)
        self.cost = Cost(entered, site, age, output)
        self.income = Income(entered, title, age, output, upkeep, price, exports, discounting)
        self.cutoff = Cutoff(entered, exports)
        self.doubts = Doubts(entered, self.income, self.export_flags, self.cutoff)
        self.extras = Extras(entered, self.income)
        self.lender = Lender(entered, self.income, self.cost)
        self.conditions = Conditions(entered, site, title)
        self._by_class = {type(t): t for t in vars(self).values() if isinstance(t, Topic)}

    @property
    def topics(self) -> list[Topic]:
        return [self._by_class[topic] for topic in TOPICS]

    def raise_local_flags(self, rows: Mask) -> None:
        """The flags about the utility and its rule, for a calculation that borrows them."""
        flags = self.export_flags
        for topic, check in (
            (self.utility, Utility.utility_uncertain),
            (self.utility, Utility.utility_unknown),
            (self.price, Price.utility_has_no_rate),
            (self.price, Price.demand_charges),
            (flags, ExportFlags.export_price_assumed),
            (flags, ExportFlags.export_rule_weak),
            (flags, ExportFlags.export_rule_stands_in),
        ):
            self.entered.columns.findings.flag(rows & getattr(topic, check.flag.code), check.flag)

    def topic(self, kind: type[Topic]) -> Topic:
        return self._by_class[kind]
