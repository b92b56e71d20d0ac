import numpy as np
import pytest

from tools import weather


def test_impossible_readings_are_bridged():
    assert weather.mend(np.array([20.0, 65, 24]), -62, 52).tolist() == [20, 22, 24]


@pytest.mark.parametrize("name", ["HONOLULU", "COLUMBUS METRO", "COLD BAY", "PHOENIX SKY"])
def test_sunshine_peaks_at_solar_noon(shared, name):
    station = next(s for s in weather.read_stations(shared / "data") if name in s.name)
    year = weather.read_weather(shared / "data", station)
    middle_hour = np.average(weather.HOUR_OF_DAY + 0.5, weights=year["gh"])
    assert middle_hour == pytest.approx(12 + station.tz_hours - station.lon_deg / 15, abs=0.25)
