import gc
import weakref

from pvvalue_xl.appraisal import valuation


def test_a_tapes_valuation_is_freed_without_the_collector(pvvalue, tmp_path, monkeypatch):
    """A batch seldom runs the collector, so a cycle would keep every block's arrays."""
    value_columns, topics = valuation.value_columns, []

    def watched(*arguments):
        valued = value_columns(*arguments)
        topics.extend(map(weakref.ref, valued.used.topics))
        return valued

    monkeypatch.setattr(valuation, "value_columns", watched)
    (tmp_path / "tape.csv").write_text("zip,size_w,age_years\n85281,7600,3\n77002,5000,8\n")
    gc.disable()
    try:
        status, _, _ = pvvalue("batch", tmp_path / "tape.csv", "-o", tmp_path / "out.csv")
        left = [topic() for topic in topics if topic() is not None]
    finally:
        gc.enable()
    assert status == 0
    assert topics
    assert left == []
