"""Pieces of the income approach that the subject and the paired sales both need."""

from pvvalue_xl.reference.prices import SHORTEST_WINDOW_YEARS


def output_kwh(array: str, size_w: str, derate: str, solar_access: str) -> str:
    return f"{size_w}/1000*{array}_yield*{derate}/pvwatts_derate*{solar_access}"


def growth_window(remaining_years: str) -> str:
    return f"MIN(MAX(ROUNDUP({remaining_years},0),shortest_window),longest_window)"


def state_growth(window: str) -> str:
    return f"INDEX(prices_growth,price_row,{window}-{SHORTEST_WINDOW_YEARS - 1})"


def om_per_watt(size_w: str, microinverters: str) -> str:
    by_size = f"INDEX(om_cost,1+SUMPRODUCT(1*({size_w}>om_largest)))"
    return f'IF(OR({microinverters}="yes",{size_w}<om_small_under),om_small_cost,{by_size})'


def om_dollars(per_watt: str, size_w: str, replaced: str, age: str) -> str:
    return f'IF(AND({replaced}="yes",{age}>=inverter_life),0,{per_watt}*{size_w})'


def om_schedule_year(om_year: str, age: str) -> str:
    return f"MAX(1,INT({om_year}-1-{age})+1)"


def avoided_price(utility_rate: str) -> str:
    return f"{utility_rate}*(1-export_share_used)+export_rate_used*export_share_used"


def part_of_year(remaining_years: str, year: str) -> str:
    return f"MAX(0,MIN(1,{remaining_years}-({year}-1)))"


def kwh_out_of_range(kwh: str, size_w: str) -> str:
    return (
        f"OR({kwh}<ROUND({size_w}*least_kwh_per_watt,6),{kwh}>ROUND({size_w}*most_kwh_per_watt,6))"
    )
