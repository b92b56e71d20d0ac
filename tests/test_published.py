import pytest

from tools.validation import figures


@pytest.mark.parametrize("figure", figures("published.json"), ids=lambda each: each.what)
def test_every_published_figure(figure):
    assert figure.ours == pytest.approx(figure.published, abs=figure.tolerance)


def test_the_simple_paybacks_follow_the_reports_formula_and_not_its_print():
    unreproduced = figures("unreproduced.json")
    assert [round(figure.ours, 1) for figure in unreproduced[:2]] == [17.8, 16.3]
    assert not any(figure.agrees for figure in unreproduced)
