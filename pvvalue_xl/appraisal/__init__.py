"""What was entered, then what is used, then the result: a value with its sources."""

from collections.abc import Mapping

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.appraisal.result import Appraisal
from pvvalue_xl.appraisal.topics.output import Estimator
from pvvalue_xl.inputs.findings import OnError


def appraise(
    *,
    on_error: OnError = "raise",
    production: object = None,
    meter: object = None,
    **fields: object,
) -> Appraisal:
    """Value one solar system, or arrays of them, by the income approach.

    The keywords are the fields of docs/fields.md. Each is one value, or a list or array with an
    entry per system; None is a blank. Bad input raises `InputError`. With ``on_error="nan"``, a
    bad system gets NaN and an entry in ``errors``, and the others are still valued.

    For one system, ``production`` is a file of its inverter's readings, and ``meter`` a file of
    its utility's. docs/meters.md says what is taken from each.

    >>> result = appraise(
    ...     size_w=10_000, annual_kwh=14_000, utility_rate=0.15, escalation=0.025, base_rate=0.0625
    ... )
    >>> round(result.value_average, 2)
    27902.89
    """
    valued = value_with_files(fields, production, meter)
    valued.findings.settle(on_error, single=valued.columns.single)
    return Appraisal(valued)


def value_with_files(
    typed: Mapping[str, object],
    production: object,
    meter: object,
    estimator: Estimator | None = None,
) -> valuation.Valuation:
    if production is None and meter is None:
        return valuation.value(typed, estimator=estimator)
    from pvvalue_xl.appraisal import measuring  # most appraisals need none of the file readers

    return measuring.value(typed, production, meter, estimator)
