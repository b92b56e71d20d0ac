"""Record one week of Freddie Mac's survey. The series is theirs, so only the latest ships.

python -m tools.build_mortgage 2026-11-05 7.18 6.57
"""

import argparse
from datetime import date

from tools.output import write_json


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("week", type=date.fromisoformat)
    parser.add_argument("percent_30_year", type=float)
    parser.add_argument("percent_15_year", type=float)
    arguments = parser.parse_args()
    percents = {"30": arguments.percent_30_year, "15": arguments.percent_15_year}
    if not all(1 <= percent <= 25 for percent in percents.values()):
        parser.error("give the rates in percent, such as 7.18")
    rates = {term: round(percent / 100, 6) for term, percent in percents.items()}
    write_json("mortgage.json", {"week": arguments.week.isoformat(), **rates})


if __name__ == "__main__":
    main()
