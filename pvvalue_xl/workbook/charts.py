"""Charts, dressed alike."""

from typing import Any

from openpyxl.chart import BarChart, Reference, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Sheet


def bars_by_year(
    sheet: Sheet, title: str, rows: range, series: dict[str, int], size_cm: tuple[float, float]
) -> Any:
    """Dollars against the years in column A. ``series`` gives each one's title and column."""
    chart: Any = BarChart(gapWidth=50)
    for (name, column), colour in zip(series.items(), ("9DB7DD", style.NAVY), strict=False):
        bars: Any = Series(Reference(sheet.cells, column, rows[0], column, rows[-1]), title=name)
        bars.graphicalProperties = GraphicalProperties(solidFill=colour)
        bars.invertIfNegative = False
        chart.series.append(bars)
    chart.set_categories(Reference(sheet.cells, 1, rows[0], 1, rows[-1]))
    chart.width, chart.height = size_cm
    chart.title, chart.x_axis.title = title, "Year"
    for heading, points in ((chart.title, 11), (chart.x_axis.title, 9)):
        heading.overlay = False
        heading.tx.rich.p[0].pPr = _font(points)
    chart.legend.position = "b"
    chart.roundedCorners = False
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False  # openpyxl's default hides both axes in Excel
        axis.txPr = RichText(p=[Paragraph(pPr=_font(9))])
    chart.x_axis.tickLblPos = "low"
    chart.y_axis.number_format = style.DOLLARS
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E0E0E0"))
    return chart


def _font(points: int) -> ParagraphProperties:
    return ParagraphProperties(defRPr=CharacterProperties(sz=points * 100))
