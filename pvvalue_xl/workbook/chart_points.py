"""Copying each chart's figures into the chart itself, without which Protected View may be blank."""

import re

from openpyxl.utils import rows_from_range

_REFERENCE = re.compile(r"(<numRef><f>'?(.*?)'?!([$A-Z\d:]+)</f>)(</numRef>)")
_NUMBER = re.compile(
    r'<c r="([A-Z]+\d+)"(?: s="\d+")?(?: t="n")?>(?:<f>[^<]*</f>)?<v ?>([^<]+)</v>'
)


def with_chart_points(parts: dict[str, bytes]) -> dict[str, bytes]:
    """``parts`` are those of a workbook that openpyxl laid out, with its results cached."""
    titles = re.findall(r'<sheet [^>]*?name="([^"]*)"', parts["xl/workbook.xml"].decode())
    numbers: dict[str, dict[str, str]] = {}

    def cached(reference: re.Match[str]) -> str:
        opening, title, area, closing = reference.groups()
        if title not in numbers:
            sheet = parts[f"xl/worksheets/sheet{titles.index(title) + 1}.xml"]
            numbers[title] = dict(_NUMBER.findall(sheet.decode()))
        cells = [cell for row in rows_from_range(area.replace("$", "")) for cell in row]
        points = "".join(
            f'<pt idx="{at}"><v>{numbers[title][cell]}</v></pt>'
            for at, cell in enumerate(cells)
            if cell in numbers[title]
        )
        count = f'<formatCode>General</formatCode><ptCount val="{len(cells)}"/>'
        return f"{opening}<numCache>{count}{points}</numCache>{closing}"

    charts = (name for name in parts if name.startswith("xl/charts/chart"))
    return parts | {name: _REFERENCE.sub(cached, parts[name].decode()).encode() for name in charts}
