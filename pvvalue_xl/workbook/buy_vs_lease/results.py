"""The Results sheet: the offers side by side, the first year's bills, and the sensitivity."""

from pvvalue_xl.bills import comparison
from pvvalue_xl.core.offers import MONTH, OFFERS, YEARS
from pvvalue_xl.flags import Level, Raised, declare
from pvvalue_xl.formula import NO_VALUE, quoted, when
from pvvalue_xl.inputs.bill_fields import FIELDS, OFFER_LABELS, SENSITIVITY
from pvvalue_xl.workbook import charts, entry, style
from pvvalue_xl.workbook.book import Book, Column, Sheet
from pvvalue_xl.workbook.buy_vs_lease import hours
from pvvalue_xl.workbook.buy_vs_lease.hours import CHOSEN
from pvvalue_xl.workbook.buy_vs_lease.profiles import MONTHS

_CHART_CM, _CHART_POINTS = (20.5, 7.4), 216
_NOT_OFFERED = '"–"'
_FLAGS = {
    comparison.AVERAGED: "NOT(INDEX(plan_netted,chosen_plan))",
    comparison.OVERSIZED: "annual_kwh_used>SUM(hour_use)",
    comparison.SWITCHED: "chosen_plan<>1",
    comparison.FLOOR: "MIN(hour_paid_c)<export_floor_used",
    declare(
        "regional_output", Level.NOTE, "The output's shape is a region's, and not this ZIP code's."
    ): "sun_column>0",
    declare(
        "generic_load", Level.NOTE, "The use by hour is a generic shape, and not measured."
    ): "COUNT(own_load)=0",
}


def write(book: Book) -> None:
    sheet = book.sheet("Results", "Buying against leasing", (30, *[15] * 5))
    sheet.check_banner("=check_text", room_for=200)
    _offers(sheet)
    cumulative_at = _room_for_chart(sheet)
    _link(sheet)
    sheet.new_page()
    _first_year(sheet)
    _sensitivity(sheet)
    sheet.new_page()
    sheet.heading("Cumulative cash at the end of each year, undiscounted")
    totals = [
        Column(
            name,
            label,
            when(
                f"{name}_offered",
                f"IF([n]=0,{name}_signing,INDEX(month_{name}_total,MAX(1,12*[n])))",
            ),
            style.DOLLARS,
        )
        for name, label in OFFER_LABELS.items()
    ]
    rows = sheet.table("year", [Column("n", "Year", range(YEARS + 1)), *totals], left=1)
    series = {label: (column, rows) for column, label in enumerate(OFFER_LABELS.values(), 2)}
    chart = charts.lines(
        sheet, "Cumulative cash", (1, rows), series, ("Year", "0", style.DOLLARS), _CHART_CM
    )
    sheet.cells.add_chart(chart, cumulative_at)


def _room_for_chart(sheet: Sheet) -> str:
    sheet.gap()
    sheet.down(points=_CHART_POINTS)
    return f"A{sheet.row - 1}"


def _offers(sheet: Sheet) -> None:
    behind = "IF(#_behind=0,#_signing,INDEX(month_#_total,MAX(1,#_behind)))"
    months = f"#_behind+IF({behind}<0,-{behind}/INDEX(month_#,#_behind+1),0)"
    lines = (
        ("Net present value", "npv", "#_signing+SUMPRODUCT(month_#*month_factor)", style.DOLLARS),
        ("The same, per kW", "npv_per_kw", "#_npv/size_w_used*1000", style.DOLLARS),
        ("Payback", "payback", f'IF(#_behind={MONTH[-1]},"Never",({months})/12)', style.YEARS),
        (
            "Implied discount rate",
            "implied_rate",
            'IF(implied_#_roots=1,(1+implied_#_root)^12-1,"None")',
            style.PERCENT,
        ),
    )
    sheet.heading("The offers")
    sheet.headers(("", *OFFER_LABELS.values()))
    book, top = sheet.book, sheet.row
    book.name("offer_names", "Results", f"$B${top - 1}:$F${top - 1}")
    book.name("offer_npvs", "Results", f"$B${top}:$F${top}")
    for label, key, formula, number_format in lines:
        sheet.put(1, label, style.STRONG if key == "npv" else style.LABEL)
        for column, name in enumerate(OFFERS, 2):
            cell = when("AND(sound,#_offered)", formula, _NOT_OFFERED).replace("#", name)
            look = style.KEY_RESULT if key == "npv" else style.CALCULATED
            sheet.put(column, cell, look, number_format, name=f"{name}_{key}", public=True)
        sheet.down()
    some = "COUNT(offer_npvs)>0"
    best = "INDEX(offer_names,MATCH(best_npv,offer_npvs,0))"
    sheet.line("Highest net present value", "best_offer", when(some, best, '"No offer"'))
    sheet.line("Its amount", "best_npv", when(some, "MAX(offer_npvs)", NO_VALUE), style.DOLLARS)
    said = (
        '"Scenario "&scenario_used&", on plan "&chosen_plan&". A bought system counts for '
        '"&life_years_used&" years, and a lease or PPA for "&lease_years_used&"."'
    )
    sheet.across(when("sound", said))


def _link(sheet: Sheet) -> None:
    sheet.heading("The first year, at full output")
    on_site = "MAX(1E-9,annual_kwh_used-SUM(first_exported))"
    use = "Copy this to the input of the same name in the appraisal workbook."
    for label, name, formula, number_format, note in (
        ("Bills without solar", "bill_without", "SUM(first_without)", style.CENTS, ""),
        ("Bills with solar", "bill_with", "SUM(first_with)", style.CENTS, ""),
        ("Savings", "bill_savings", "bill_without-bill_with", style.CENTS, ""),
        (
            "Avoided price per kWh",
            "avoided_price",
            "bill_savings/annual_kwh_used",
            style.PER_KWH,
            "",
        ),
        (
            "Utility rate",
            "utility_rate",
            f"(bill_savings-SUM(first_credits))/{on_site}",
            style.PER_KWH,
            use,
        ),
        ("Export share", "export_share", "SUM(first_exported)/annual_kwh_used", style.PERCENT, use),
        (
            "Export rate",
            "export_rate",
            "SUM(first_credits)/MAX(1E-9,SUM(first_exported))",
            style.PER_KWH,
            use,
        ),
    ):
        sheet.put(1, label)
        sheet.put(
            2,
            when("sound", formula, NO_VALUE),
            style.CALCULATED,
            number_format,
            name=name,
            public=True,
        )
        sheet.put(3, note or None, style.NOTE, span=4)
        sheet.down()
    sheet.heading("Flags")
    flags = "&".join(
        f'IF({_FLAGS[flag]},CHAR(10)&{quoted(flag.words)},"")' for flag in Raised(_FLAGS).flags
    )
    sheet.across(
        when("sound", f"MID({flags},2,9000)"),
        style.LONG_TEXT,
        name="flags",
        public=True,
        points=100,
    )


def _first_year(sheet: Sheet) -> None:
    def column(
        key: str, header: str, formulas: list[str], number_format: str = style.CENTS
    ) -> Column:
        return Column(key, header, [when("ok", formula) for formula in formulas], number_format)

    months = range(1, 13)
    sheet.heading("The first year's bills")
    rows = sheet.table(
        "first",
        [
            Column("month", "Month", MONTHS),
            column(
                "without",
                "Without solar",
                [hours.charges(1, m, "0", f"SUM(all_use_{m})") for m in months],
            ),
            column(
                "with",
                "With solar",
                [f"{hours.charges(CHOSEN, m, '1', '[bought]')}-[credits]" for m in months],
            ),
            column(
                "bought",
                "kWh bought",
                [hours.bought_kwh(CHOSEN, m, "1") for m in months],
                style.WHOLE,
            ),
            column("exported", "kWh exported", list(map(hours.exported_kwh, months)), style.WHOLE),
            column("credits", "Their credit", [hours.credits(CHOSEN, m, "1") for m in months]),
        ],
        left=1,
    )
    chart = charts.bars_by_year(
        sheet, "Monthly bill", rows, {"Without solar": 2, "With solar": 3}, _CHART_CM, "Month"
    )
    sheet.cells.add_chart(chart, _room_for_chart(sheet))


def _sensitivity(sheet: Sheet) -> None:
    def worth(changed: str = "", n: int = 0) -> list[str]:
        """The parts of each kind of offer's NPV that these inputs bear on."""
        used = {
            name: f"tried_{name}_{n}" if name == changed else f"{name}_used" for name in SENSITIVITY
        }
        real = (
            f"month_real_{changed}_{n}"
            if changed in ("output_loss", "export_floor")
            else "month_real"
        )
        saved, life = f"{real}*(1+{used['price_growth']})^month_past", used["life_years"]
        due = f"(month_k=inverter_month)*(12*{life}>inverter_month)"
        inverter = f"{due}*{used['inverter_per_watt']}*size_w_used"
        made = f"month_new_kwh*(1-{used['output_loss']})^((month_k-1)/12)"
        leased = "(month_k<=12*lease_years_used)"
        amounts = (
            f"(month_k<=12*{life})*({saved}-{used['om_share']}*gross_cost_used/12)-{inverter}",
            f"{leased}*{saved}",
            f"{leased}*({saved}-ppa_rate_used*(1+lease_escalation_used)^month_past*{made})",
        )
        return [f"SUMPRODUCT(({each})*month_factor)" for each in amounts]

    sheet.heading("Change in net present value per kW, with one input changed")
    sheet.headers(("Input", "In use", "Changed to", "Cash or loan", "Either lease", "PPA"))
    lives = ("cash_offered", "OR(lease_offered,prepaid_offered)", "ppa_offered")
    for name, values in SENSITIVITY.items():
        for n, value in enumerate(values, 1):
            number_format = entry.cell_format(FIELDS[name])
            sheet.put(1, FIELDS[name].label)
            sheet.put(2, f"={name}_used", style.CALCULATED, number_format)
            sheet.put(3, value, style.FIGURE, number_format, name=f"tried_{name}_{n}")
            for column, (live, tried, usual) in enumerate(
                zip(lives, worth(name, n), worth(), strict=True), 4
            ):
                change = when(
                    f"AND(sound,{live})", f"({tried}-{usual})/size_w_used*1000", _NOT_OFFERED
                )
                sheet.put(column, change, style.CALCULATED, "+$#,##0;-$#,##0;$0")
            sheet.down()
