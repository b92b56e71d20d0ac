"""Charts, dressed alike."""

from openpyxl.chart import BarChart, Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from pvvalue_xl.untyped import Untyped
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Sheet


def bars_by_year(
    sheet: Sheet,
    title: str,
    rows: range,
    series: dict[str, int],
    size_cm: tuple[float, float],
    x_title: str = "Year",
) -> BarChart:
    """Dollars against the years in column A. ``series`` gives each one's title and column."""
    chart = BarChart(gapWidth=50)
    for (name, column), colour in zip(
        series.items(), ("9DB7DD", style.NAVY)[-len(series) :], strict=True
    ):
        bars: Untyped = Series(
            Reference(sheet.cells, column, rows[0], column, rows[-1]), title=name
        )
        bars.graphicalProperties = GraphicalProperties(solidFill=colour)
        bars.invertIfNegative = False
        chart.series.append(bars)
    chart.set_categories(Reference(sheet.cells, 1, rows[0], 1, rows[-1]))
    _dress(chart, title, x_title, style.DOLLARS, size_cm)
    return chart


def lines(
    sheet: Sheet,
    title: str,
    x: tuple[int, range] | None,
    series: dict[str, tuple[int, range]],
    axes: tuple[str, str, str],
    size_cm: tuple[float, float],
) -> ScatterChart:
    """Each series is a column and its rows. ``axes`` has the x title, and the x and y formats.

    With no ``x``, each series has its own in the column to its left.
    """

    def cells(column: int, rows: range) -> Reference:
        return Reference(sheet.cells, column, rows[0], column, rows[-1])

    chart = ScatterChart(scatterStyle="lineMarker")
    for (name, (column, rows)), colour in zip(series.items(), style.SERIES, strict=False):
        line: Untyped = Series(cells(column, rows), cells(*x or (column - 1, rows)), title=name)
        line.graphicalProperties = GraphicalProperties(
            ln=LineProperties(solidFill=colour, w=22_000)
        )
        line.marker.symbol, line.smooth = "none", False
        chart.series.append(line)
    chart.x_axis.number_format, chart.x_axis.majorGridlines = axes[1], None
    chart.y_axis.tickLblPos = "low"
    _dress(chart, title, axes[0], axes[2], size_cm)
    return chart


def _dress(
    chart: Untyped, title: str, x_title: str, y_format: str, size_cm: tuple[float, float]
) -> None:
    chart.width, chart.height = size_cm
    chart.title, chart.x_axis.title = title, x_title
    for heading, points in ((chart.title, 11), (chart.x_axis.title, 9)):
        heading.overlay = False
        heading.tx.rich.p[0].pPr = _font(points)
    chart.legend.position = "b"
    chart.legend = chart.legend if len(chart.series) > 1 else None
    chart.roundedCorners = False
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False  # openpyxl's default hides both axes in Excel
        axis.txPr = RichText(p=[Paragraph(pPr=_font(9))])
    chart.x_axis.tickLblPos = "low"
    chart.y_axis.number_format = y_format
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))


def _font(points: int) -> ParagraphProperties:
    return ParagraphProperties(defRPr=CharacterProperties(sz=points * 100))
