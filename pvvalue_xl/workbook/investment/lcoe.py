"""The LCOE sheet: the user's own case, and the paper's scenarios, by the same formulas."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pvvalue_xl.core import depreciation
from pvvalue_xl.formula import NO_VALUE, quoted, when
from pvvalue_xl.inputs import lcoe_fields
from pvvalue_xl.inputs.lcoe_fields import COST_FIELDS, SPIDER, SPIDER_CHANGES, STUDY_FIELDS
from pvvalue_xl.reference import papers
from pvvalue_xl.workbook import entry, form, style
from pvvalue_xl.workbook.book import Book, Column, Content, Sheet

YEARS = range(101)
PATH = {
    f"lcoe_capacity_gw_{n}": replace(
        lcoe_fields.CAPACITY, label=f"Capacity in year {n}", default=gw
    )
    for n, gw in enumerate(lcoe_fields.CAPACITY_PATH_GW, 1)
}
_PARTS = (
    ("Variable cost, w", "variable_cost", "lcoe_variable"),
    ("Fixed cost, f", "fixed", "lcoe_fixed"),
    ("Capacity cost, c", "capacity", "lcoe_capacity"),
    ("Tax factor", "factor", "lcoe_tax_factor"),
    ("Levelized cost = w + f + c × factor", "total", "lcoe_total"),
)
_BY_SCENARIO = list(next(iter(papers.LCOE_SCENARIOS.values())))
_SCENARIO = replace(
    lcoe_fields.SCENARIO, default="commercial-silicon", default_source="the paper's reference case"
)
_DEPRECIATION = replace(
    COST_FIELDS["depreciation"],
    help="The tax depreciation schedule. db20 is the paper's slow one.",
    default_source=papers.REICHELSTEIN,
)

FORM = form.Form(
    {
        "Your case": [_SCENARIO, *(COST_FIELDS | {"depreciation": _DEPRECIATION}).values()],
        "Trackers": lcoe_fields.TRACKER,
        "For the outlook": lcoe_fields.OUTLOOK,
    },
    "lcoe_",
    {
        name: (
            f'IFERROR(INDEX(scenario_{name},MATCH(lcoe_scenario_used,scenario_name,0)),"")',
            f'{quoted(papers.REICHELSTEIN)}&": "&lcoe_scenario_used',
        )
        for name in _BY_SCENARIO
    },
    [
        (
            "SUMPRODUCT(1*(path_gw<path_gw_before))>0",
            '"World capacity falls from one year to the next. Enter running totals on LCOE '
            'outlook."',
        )
    ],
    PATH,
    "ISNUMBER(INDEX(own_total,1))",
)


def write(book: Book) -> None:
    sheet = book.sheet(
        "LCOE", "Levelized cost with taxes (Reichelstein and Yorston)", form.WIDTHS, landscape=True
    )
    sheet.check_banner("=lcoe_check_text", name="lcoe_check", public=True, points=20)
    for label, key, name in _PARTS:
        number_format = "0.000" if key == "factor" else style.PER_KWH
        figure = when("lcoe_sound", f"INDEX(own_{key},1)", NO_VALUE)
        look = style.KEY_RESULT if key == "total" else style.CALCULATED
        sheet.line(
            label.replace("Levelized cost", "LCOE"), name, figure, number_format, look, public=True
        )
    sheet.gap()
    FORM.write_inputs(sheet)
    sheet.keep_together(len(papers.LCOE_CASES) + 3)
    sheet.heading("The paper's scenarios, by the same formulas")
    sheet.put(1, "Scenario", style.COLUMN)
    for column, header in ((2, "Ours"), (3, "Published"), (4, "Tax factor")):
        sheet.put(column, header, style.COLUMN_RIGHT)
    sheet.put(5, "Its inputs are on LCOE workings", style.COLUMN_INDENTED, span=2)
    sheet.down()
    for number, (name, (_, published, note)) in enumerate(papers.LCOE_CASES.items(), 1):
        sheet.put(1, name)
        sheet.put(2, f"=INDEX(paper_total,{number})", style.KEY_RESULT, style.PER_KWH)
        sheet.put(3, published, style.FIGURE, style.PER_KWH)
        sheet.put(4, f"=INDEX(paper_factor,{number})", style.CALCULATED, "0.000")
        sheet.put(5, note or None, style.NOTE, span=2)
        sheet.down()


def write_workings(book: Book) -> None:
    sheet = book.sheet("LCOE workings", "LCOE workings", (30, *[12] * 16), landscape=True)
    sheet.heading("Your case, and then the spider's")
    changes = [("", 0.0), *((name, change) for name in SPIDER for change in SPIDER_CHANGES)]
    labels = [
        f"{COST_FIELDS[name].label} {change:+.0%}" if name else "Your case"
        for name, change in changes
    ]
    cases = [
        {each: _own(each, change * (each == name)) for each in COST_FIELDS}
        for name, change in changes
    ]
    _cases(sheet, "own", labels, cases, "lcoe_ok")
    sheet.new_page()
    sheet.heading("The paper's cases")
    defaults = {name: field.default for name, field in COST_FIELDS.items()}
    _cases(
        sheet,
        "paper",
        list(papers.LCOE_CASES),
        [{**defaults, **case} for case, *_ in papers.LCOE_CASES.values()],
        "TRUE",
    )
    sheet.heading("The scenarios that a blank is taken from")
    each = papers.LCOE_SCENARIOS
    sheet.table(
        "scenario",
        [
            Column("name", "Scenario", list(each)),
            *(
                Column(
                    n,
                    STUDY_FIELDS[n].label,
                    [one[n] for one in each.values()],
                    entry.cell_format(STUDY_FIELDS[n]),
                )
                for n in _BY_SCENARIO
            ),
        ],
        left=1,
    )
    sheet.new_page()
    sheet.heading("Share of the basis deducted each year (straight line follows the life)")
    named = [name for name in depreciation.SCHEDULES if name != "straight"]
    shares = {n: depreciation.shares_over(n, len(YEARS)).tolist() for n in named}
    sheet.table(
        "deduct",
        [
            Column("t", "Year", YEARS),
            *(Column(n, n, shares[n], style.dashed("0.000%")) for n in named),
        ],
    )


def _own(name: str, change: float) -> str:
    figure = f"lcoe_{name}_used" + (f"*{1 + change:g}" if change else "")
    if name == "life_years":
        figure = f"ROUND({figure},0)"
    tracked = {
        "price_per_watt": "{}+lcoe_tracker_per_watt_used",
        "om_per_watt_year": "{}*(1+lcoe_tracker_om_used)",
        "capacity_factor": "{}*(1+lcoe_tracker_gain_used)",
    }.get(name)
    used = f'IF(lcoe_tracker_used="yes",{tracked.format(figure)},{figure})' if tracked else figure
    fits = f"AND({figure}>=lcoe_{name}_least,{figure}<=lcoe_{name}_most)"
    return when("lcoe_ok", f'IF({fits},{used},"")' if change else used)


def _cases(
    sheet: Sheet, prefix: str, labels: list[str], cases: Sequence[Mapping[str, Content]], live: str
) -> None:
    def present(amounts: str) -> str:
        return f"SUMPRODUCT({amounts}/(1+[discount_rate])^deduct_t)"

    def column(key: str, header: str, formula: str) -> Column:
        filled = ",".join(f"[{name}]" for name in SPIDER)
        return Column(
            key, header, when(f"AND({live},COUNT({filled})={len(SPIDER)})", formula), "0.0000"
        )

    running = "(deduct_t>=1)*(deduct_t<=[life_years])"
    schedule = "+".join(
        f'([depreciation]="{name}")*'
        + (f"{running}/[life_years]" if name == "straight" else f"deduct_{name}")
        for name in depreciation.SCHEDULES
    )
    sheet.table(
        prefix,
        [
            Column("case", "Case", labels),
            *(
                Column(n, f.label, [case[n] for case in cases], entry.cell_format(f))
                for n, f in COST_FIELDS.items()
            ),
            column(
                "kwh",
                "Present kWh per watt",
                f"hours_a_year*[capacity_factor]/1000*{present(f'{running}*(1-[degradation])^deduct_t')}",
            ),
            column("deducted", "Present deductions", present(f"({schedule})")),
            column("fixed", "f", f"[om_per_watt_year]*{present(running)}/[kwh]"),
            column("capacity", "c", "[price_per_watt]/[kwh]"),
            column(
                "factor",
                "Tax factor",
                "(1-[credit]-[tax_rate]*(1-[credit]/2)*[deducted])/(1-[tax_rate])",
            ),
            column("total", "LCOE", "[variable_cost]+[fixed]+[capacity]*[factor]"),
        ],
        left=1,
    )
