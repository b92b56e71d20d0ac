"""The public surface, a line for each thing that a user's program, formula or script may name.

python -m tools.surface

Running it adds what is new to tests/surface.txt. It never removes a line: each is a promise.
"""

import inspect
import io
import json
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import openpyxl
from click.testing import CliRunner

import pvvalue_xl as pv
from pvvalue_xl.appraisal import valuation
from pvvalue_xl.batch.columns import ADDED, LAST, OPTIONAL
from pvvalue_xl.cli import pvvalue
from pvvalue_xl.functions import all_functions
from pvvalue_xl.inputs import bill_fields, fields, investment_fields, lcoe_fields
from pvvalue_xl.inputs.kinds import Choice
from pvvalue_xl.market_evidence.placebos import Placebo
from pvvalue_xl.workbook import appraisal, buy_vs_lease
from pvvalue_xl.workbook.book import WORKING_NAME
from pvvalue_xl.workbook.templates import TEMPLATES
from tools.flags import declared

RECORD = Path(__file__).parent.parent / "tests" / "surface.txt"
SALES = Path(__file__).parent.parent / "examples" / "sales.csv"
HOME = {"zip": "85004", "size_w": 7600, "gross_cost": 20_000}
_FLAGS = [f"--{name.replace('_', '-')}={value}" for name, value in HOME.items()]


def lines() -> set[str]:
    return {*_python(), *_functions(), *_fields(), *_commands(pvvalue, "pvvalue"), *_outputs()}


def _signature(name: str, function: Callable[..., object]) -> Iterator[str]:
    for at, each in enumerate(inspect.signature(function).parameters.values()):
        place = f"argument {at}" if each.kind is each.POSITIONAL_OR_KEYWORD else "keyword"
        default = "" if each.default is each.empty else f"={each.default!r}"
        yield f"python {name}: {place} {each.name}{default}"


def _python() -> Iterator[str]:
    for name in pv.__all__:
        yield f"python {name}"
        if inspect.isfunction(getattr(pv, name)):
            yield from _signature(name, getattr(pv, name))
    home, bills = pv.appraise(on_error="raise", **HOME), pv.compare(load=9000, **HOME)
    market = home.market_support([{"premium": 9000, "size_w": 5000}])
    case, study = pv.invest(), pv.lcoe_study(scenario="utility-silicon")
    sold = pv.market(SALES)
    for result in (
        *(sold, sold.pairs[0], sold.pairs[0].solar, sold.listings()[0]),
        Placebo("fire pit", 10, 0, 0, 0),  # the example's remarks name no extra
        *(home, home.schedule()[0], home.inputs()["zip"], home.purchase(), home.cost_approach()),
        *(market, market.sales[0], case, case.years()[0], study, study.projection()[0]),
        *(bills, bills.offers()["cash"]),
    ):
        for name in (name for name in dir(result) if not name.startswith("_")):
            yield f"python {type(result).__name__}.{name}"
            if inspect.ismethod(member := getattr(result, name)):
                yield from _signature(f"{type(result).__name__}.{name}", member)


def _functions() -> Iterator[str]:
    for function in all_functions().values():
        for at, each in enumerate(function.arguments):
            optional = " optional" if each.optional else ""
            yield f"function {function.name}: argument {at} {each.name}{optional}"


def _fields() -> Iterator[str]:
    for group, each in {
        "appraise": fields.SALE_FIELDS,
        "invest": investment_fields.FIELDS,
        "lcoe": lcoe_fields.STUDY_FIELDS,
        "compare": bill_fields.FIELDS,
        "tariff": bill_fields.TARIFF_FIELDS,
    }.items():
        for name, field in each.items():
            options = field.kind.options if isinstance(field.kind, Choice) else ()
            yield f"field {group} {name}" + (
                f"={field.default}" if field.default is not None else ""
            )
            yield from (f"field {group} {name}: {option}" for option in options)
    # These sentences were released before flags had codes, so a program may test for them.
    worded = {line.split(":")[0] for line in recorded()}
    for flag in declared():
        yield f"flag {flag.code} is a {flag.level}"
        if f"flag {flag.code.upper()}" in worded:
            yield f"flag {flag.code.upper()}: {flag.words}"


def _commands(command: click.Command, path: str) -> Iterator[str]:
    yield f"command {path}"
    yield from (f"command {path} {name}" for each in command.params for name in each.opts)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            if member := command.get_command(context, name):
                yield from _commands(member, f"{path} {name}")


def _outputs() -> Iterator[str]:
    yield from (f"column {name}" for name in (*ADDED, *OPTIONAL, *LAST))
    for name, *flags in (
        ("appraise", *_FLAGS, "--cost-per-watt=3"),
        ("invest", "--years"),
        ("lcoe", "--scenario=utility-silicon"),
        ("compare", *_FLAGS, "--load=9000"),
        ("market", str(SALES), *_FLAGS),
    ):
        record = json.loads(CliRunner().invoke(pvvalue, [name, *flags, "--json"]).stdout)
        yield from (
            f"json {name} {key}" for key in record if not key.endswith(("_source", "_as_of"))
        )
    # One property's workbook has the blank template's names, without its 43,000 rows.
    makers = TEMPLATES | {
        "appraisal": lambda: appraisal.for_property(valuation.value(HOME)),
        "buy-vs-lease": lambda: buy_vs_lease.skeleton().content,  # which is slow to calculate
        "results": _results,
    }
    for kind, make in makers.items():
        names = openpyxl.load_workbook(io.BytesIO(make()), read_only=True).defined_names
        public = (name for name, each in names.items() if each.comment != WORKING_NAME)
        yield from (f"name {kind} {name}" for name in public if not name.startswith("_"))


def _results() -> bytes:
    with TemporaryDirectory() as folder:
        source, output = Path(folder, "in.csv"), Path(folder, "out.xlsx")
        source.write_text("zip,size_w\n85004,7600")
        CliRunner().invoke(pvvalue, ["batch", str(source), "-o", str(output)])
        return output.read_bytes()


def recorded() -> set[str]:
    return set(RECORD.read_text("utf-8").splitlines())


if __name__ == "__main__":
    RECORD.write_text("\n".join([*sorted(recorded() | lines()), ""]), "utf-8", newline="\n")
