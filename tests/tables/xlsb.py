"""A small xlsb, which neither LibreOffice nor openpyxl can write, laid out by [MS-XLSB]."""

from struct import pack

from pvvalue_xl.workbook.archive import zipped

_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_ERRORS = {"#DIV/0!": 7, "#N/A": 42}


def _record(kind, data=b""):
    def packed(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128, number >> 7])

    return packed(kind) + packed(len(data)) + data


def _text(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")


def _links(**targets):
    each = (
        f'<Relationship Id="{kind}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{"".join(each)}</Relationships>'.encode()


def _cell(column, value, style):
    start = pack("<II", column, style)
    if value in _ERRORS:
        return _record(3, start + bytes([_ERRORS[value]]))
    return (
        _record(6, start + _text(value))
        if isinstance(value, str)
        else _record(5, start + pack("<d", value))
    )


def xlsb(rows, formats, hidden):
    """``formats`` are by row and column, and ``hidden`` are rows, all counted from 0."""
    styles = {place: number for number, place in enumerate(formats, 1)}
    cells = b"".join(
        _record(0, pack("<IIHBBBI", at, 0, 300, 0, 0x10 * (at in hidden), 0, 0))
        + b"".join(
            _cell(column, value, styles.get((at, column), 0))
            for column, value in enumerate(row)
            if value is not None
        )
        for at, row in enumerate(rows)
    )
    size = _record(148, pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    codes = dict(enumerate(formats.values(), 164))
    sheet = _record(156, pack("<II", 0, 1) + _text("worksheet") + _text("Loans"))
    parts = {
        "xl/workbook.bin": [
            _record(131),
            _record(143),
            sheet,
            _record(144),
            _record(157, bytes(26)),
            _record(132),
        ],
        "xl/worksheets/sheet1.bin": [
            _record(129),
            size,
            _record(145),
            cells,
            _record(146),
            _record(130),
        ],
        "xl/styles.bin": [
            _record(278),
            _record(615, pack("<I", len(codes))),
            *(_record(44, pack("<H", number) + _text(code)) for number, code in codes.items()),
            _record(616),
            _record(617, pack("<I", len(codes) + 1)),
            *(_record(47, pack("<HH", 0, number) + bytes(12)) for number in (0, *codes)),
            _record(618),
            _record(279),
        ],
    }
    kind = "application/vnd.ms-excel.sheet.binary.macroEnabled.main"
    space = "http://schemas.openxmlformats.org/package/2006/content-types"
    types = f'<Types xmlns="{space}"><Default Extension="bin" ContentType="{kind}"/></Types>'
    return zipped(
        {name: b"".join(records) for name, records in parts.items()}
        | {
            "[Content_Types].xml": types.encode(),
            "_rels/.rels": _links(officeDocument="xl/workbook.bin"),
            "xl/_rels/workbook.bin.rels": _links(
                worksheet="worksheets/sheet1.bin", styles="styles.bin"
            ),
        }
    )
