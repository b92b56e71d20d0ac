"""Rules that Excel enforces on a file, and that LibreOffice does not.

The limits are from Microsoft's "Excel specifications and limits", ECMA-376 and [MS-OI29500]. A
"note" is a risk that would not stop Excel from opening the file.
"""

import math
import posixpath
import re
import struct
import zipfile
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from functools import cache
from xml.etree import ElementTree as ET

from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.formulas import FORMULAE

from tests.excel.formula_tree import TAKES, parse, walk

M = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
C = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
RID = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"
ROWS, COLUMNS = 1_048_576, 16_384
SHEET_ORDER = [
    "sheetPr",
    "dimension",
    "sheetViews",
    "sheetFormatPr",
    "cols",
    "sheetData",
    "sheetCalcPr",
    "sheetProtection",
    "protectedRanges",
    "scenarios",
    "autoFilter",
    "sortState",
    "dataConsolidate",
    "customSheetViews",
    "mergeCells",
    "phoneticPr",
    "conditionalFormatting",
    "dataValidations",
    "hyperlinks",
    "printOptions",
    "pageMargins",
    "pageSetup",
    "headerFooter",
    "rowBreaks",
    "colBreaks",
    "customProperties",
    "cellWatches",
    "ignoredErrors",
    "smartTags",
    "drawing",
    "legacyDrawing",
    "legacyDrawingHF",
    "drawingHF",
    "picture",
    "oleObjects",
    "controls",
    "webPublishItems",
    "tableParts",
    "extLst",
]
BOOK_ORDER = [
    "fileVersion",
    "fileSharing",
    "workbookPr",
    "workbookProtection",
    "bookViews",
    "sheets",
    "functionGroups",
    "externalReferences",
    "definedNames",
    "calcPr",
    "oleSize",
    "customWorkbookViews",
    "pivotCaches",
    "smartTagPr",
    "smartTagTypes",
    "webPublishing",
    "fileRecoveryPr",
    "webPublishObjects",
    "extLst",
]
STYLE_ORDER = [
    "numFmts",
    "fonts",
    "fills",
    "borders",
    "cellStyleXfs",
    "cellXfs",
    "cellStyles",
    "dxfs",
    "tableStyles",
    "colors",
    "extLst",
]
ERRORS = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"}
ADDIN_PREFIX = "PV_"

CELL = r"\$?[A-Z]{1,3}\$?\d+"
AREA = re.compile(rf"{CELL}(:{CELL})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?\d+:\$?\d+")
ESCAPE = re.compile("_x(?!005F)[0-9A-Fa-f]{4}_")
NUMBER = re.compile(r"-?\d+\.?\d*([eE][-+]?\d+)?")


def units(text):
    """Excel counts UTF-16 code units."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def box(area):
    left, top, right, bottom = range_boundaries(area.replace("$", ""))
    return left or 1, top or 1, right or COLUMNS, bottom or ROWS


def overlaps(areas):
    boxes, open_ = sorted(((box(a), a) for a in areas), key=lambda b: b[0][1]), []
    for b, name in boxes:
        open_ = [(o, n) for o, n in open_ if o[3] >= b[1]]
        yield from ((n, name) for o, n in open_ if o[0] <= b[2] and b[0] <= o[2])
        open_.append((b, name))


class Check:
    def __init__(self, path):
        self.resolve = cache(self._resolve)
        self.path, self.found, self.counts, self.most = path, [], Counter(), Counter()
        self.names, self.sheets, self.reads, self.texts = {}, {}, {}, defaultdict(list)

    def bad(self, rule, where, text):
        self.found.append(("error", rule, where, text))

    def note(self, rule, where, text):
        self.found.append(("note", rule, where, text))

    def limit(self, rule, where, size, most):
        self.most[rule] = max(self.most[rule], size)
        if size > most:
            self.bad(rule, where, f"{size:g} is over Excel's limit of {most}")

    def order(self, where, root, order):
        tags = [e.tag[len(M) :] for e in root if e.tag.startswith(M)]
        at = [order.index(tag) if tag in order else -1 for tag in tags]
        repeated = [t for t, n in Counter(tags).items() if n > 1 and t != "conditionalFormatting"]
        if -1 in at or at != sorted(at) or repeated:
            self.bad("element-order", where, " ".join(dict.fromkeys(tags)))
        for tag in ("mergeCells", "dataValidations", "cols", "hyperlinks"):
            if (e := root.find(M + tag)) is not None and not len(e):
                self.bad("empty-element", where, tag)

    def run(self):
        with zipfile.ZipFile(self.path) as self.zip:
            self.package()
            self.styles()
            self.workbook()
            for title, part in self.sheets.items():
                self.sheet(title, ET.fromstring(self.zip.read(part)))
            for part in self.zip.namelist():
                if re.fullmatch(r"xl/charts/chart\d+\.xml", part):
                    self.chart(part, ET.fromstring(self.zip.read(part)))
        self.cycles()

    def targets(self, rels):
        base = posixpath.dirname(posixpath.dirname(rels))
        return {
            r.get("Id"): posixpath.normpath(posixpath.join("/", base, r.get("Target")))[1:]
            for r in ET.fromstring(self.zip.read(rels))
            if r.get("TargetMode") != "External"
        }

    def package(self):
        parts = self.zip.namelist()
        if len({p.lower() for p in parts}) < len(parts):
            self.bad("package", "zip", "two parts have the same name")
        with self.path.open("rb") as raw:
            for info in self.zip.infolist():
                raw.seek(info.header_offset)
                head = struct.unpack("<4sHHHHHIIIHH", raw.read(30))
                raw.read(head[9])
                if raw.read(head[10])[:2] == b"\x01\x00":
                    self.note("zip64", info.filename, "Excel may offer to repair Python's ZIP64")
        types = ET.fromstring(self.zip.read("[Content_Types].xml"))
        named = {t.get("PartName")[1:] for t in types if t.get("PartName")}
        endings = {t.get("Extension") for t in types} - {"xml"}
        for part in named - set(parts):
            self.bad("package", part, "has a content type but is missing")
        for part in set(parts) - named - {"[Content_Types].xml"}:
            if part.rpartition(".")[2] not in endings and not part.startswith("customXml"):
                self.bad("package", part, "has no content type")
        for rels in (p for p in parts if p.endswith(".rels")):
            for target in set(self.targets(rels).values()) - set(parts):
                self.bad("package", rels, f"points to the missing {target}")
        shared = "xl/sharedStrings.xml"
        self.strings = len(ET.fromstring(self.zip.read(shared))) if shared in parts else 0

    def styles(self):
        root = ET.fromstring(self.zip.read("xl/styles.xml"))
        self.order("styles", root, STYLE_ORDER)
        size = {e.tag[len(M) :]: len(e) for e in root}
        self.xfs, self.dxfs = size.get("cellXfs", 1), size.get("dxfs", 0)
        self.limit("cell-formats", "styles", self.xfs, 65_490)
        codes = {int(f.get("numFmtId")): f.get("formatCode") for f in root.iter(M + "numFmt")}
        self.limit("number-formats", "styles", len(codes), 200)
        for code in codes.values():
            bare = re.sub(r'"[^"]*"|\\.|[_*].', "", code)
            if len(code) > 255 or bare.count(";") > 3 or '"' in bare:
                self.bad("number-format", "styles", code)
        for xf in root.iter(M + "xf"):
            number = int(xf.get("numFmtId", 0))
            beyond = any(
                int(xf.get(k + "Id", 0)) >= size[k + "s"] for k in ("font", "fill", "border")
            )
            if beyond or (number >= 164 and number not in codes):
                self.bad("style-index", "styles", str(xf.attrib))

    def workbook(self):
        root = ET.fromstring(self.zip.read("xl/workbook.xml"))
        self.order("workbook", root, BOOK_ORDER)
        parts = self.targets("xl/_rels/workbook.xml.rels")
        for sheet in root.iter(M + "sheet"):
            title = sheet.get("name")
            taken = {"history", *map(str.lower, self.sheets)}
            if (
                not 0 < units(title) <= 31
                or re.search(r"[][:\\/?*]|^'|'$", title)
                or title.lower() in taken
            ):
                self.bad("sheet-name", title, "is too long, taken or has a forbidden character")
            self.sheets[title] = parts[sheet.get(RID)]
        self.counts["sheets"] = len(self.sheets)
        for each in root.iter(M + "definedName"):
            name, local = each.get("name"), each.get("localSheetId")
            self.counts["names"] += 1
            key = name.lower(), list(self.sheets)[int(local)] if local else None
            a1 = re.fullmatch(r"([A-Za-z]{1,3})(\d+)", name)
            if (
                len(name) > 255
                or not re.fullmatch(r"(?:[^\W\d]|\\)[\w.\\?]*", name)
                or (a1 and column_index_from_string(a1[1]) <= COLUMNS and 0 < int(a1[2]) <= ROWS)
                or re.fullmatch(r"(?i)r|c|rc|(r\d+|r?c\d+).*|true|false", name)
            ):
                self.bad("name", name, "is illegal, or looks like an A1 or R1C1 reference")
            if key in self.names:
                self.bad("name", name, "is defined twice (Excel ignores case)")
            self.names[key] = each.text or ""
        for (name, sheet), text in self.names.items():
            if not name.startswith("_xlnm."):
                self.formula(f"name {name}", sheet, text, is_array=True)

    def _resolve(self, text, sheet, seen=()):
        """The (sheet, box) pairs that a reference or a name reads; None if it is unknown."""
        title, _, area = text.rpartition("!")
        title = title.strip("'").replace("''", "'") or sheet
        if AREA.fullmatch(area):
            return [(title, box(area))] if title in self.sheets else None
        target = self.names.get((area.lower(), title), self.names.get((area.lower(), None)))
        if target is None or area in seen:
            return None
        refs = [n[1] for n, _ in walk(parse(target)) if n[0] == "ref"]
        return [b for ref in refs for b in self.resolve(ref, sheet, (*seen, area)) or ()]

    def formula(self, where, sheet, text, is_array=False):
        """Checks a formula, and gives the areas that it reads."""
        self.limit("formula-length", where, units(text), 8192)
        try:
            tree = parse(text)
        except Exception as error:  # the tokenizer raises several kinds
            self.bad("formula-syntax", where, f"{error}: {text[:80]}")
            return []
        reads, wide = [], set()
        for (kind, word, children), depth in walk(tree):
            if kind == "text":
                self.limit("string-literal", where, units(word[1:-1].replace('""', '"')), 255)
            elif kind == "array" and any(c[0] in ("ref", "call") for c in children):
                self.bad("array-constant", where, "holds something other than constants")
            elif kind == "call":
                self.limit("nesting", where, depth, 64)
                self.limit("arguments", where, len(children), 255)
                if word not in FORMULAE and not word.startswith(("_xlfn.", ADDIN_PREFIX)):
                    self.bad("function", where, f"{word} is not in Excel 2007, and has no _xlfn.")
            elif kind == "ref":
                areas = self.resolve(word, sheet)
                if areas is None:
                    self.bad("reference", where, f"{word} is no sheet's cell and no name")
                reads += areas or ()
                if any(b[:2] != b[2:] for _, b in areas or ()):
                    wide.add(word)
        if wide and not is_array:
            self.counts["formulas with ranges"] += 1
            for word in dict.fromkeys(self.intersected(tree, "v", False, wide)):
                self.bad(
                    "implicit-intersection", where, f"Excel reads one cell of {word}: ={text[:90]}"
                )
        return reads

    def intersected(self, node, takes, in_array, wide):
        kind, word, children = node
        in_array = takes == "a" or (in_array and takes != "x")
        if kind == "ref":
            if word in wide and takes in "vx" and not in_array:
                yield word
        elif kind == "op":
            for child in children:
                yield from self.intersected(child, "r" if word == ":" else "v", in_array, wide)
        elif kind == "call":
            plan = "r" if word.startswith(ADDIN_PREFIX) else TAKES.get(word, "v")
            for at, child in enumerate(children):
                how = plan[min(at, len(plan) - 1)]
                if how == "p":
                    yield from self.intersected(child, "r" if takes in "ra" else "v", False, wide)
                else:
                    yield from self.intersected(child, how, in_array, wide)

    def sheet(self, title, root):
        self.order(title, root, SHEET_ORDER)
        last = 0
        for col in root.iter(M + "col"):
            if not last < int(col.get("min")) <= int(col.get("max")) <= COLUMNS:
                self.bad("columns", title, f"overlap or are out of order: {col.attrib}")
            last = int(col.get("max"))
            self.limit("column-width", title, float(col.get("width", 0)), 255)
        arrays, last = [], 0
        for row in root.iter(M + "row"):
            number, before = int(row.get("r")), 0
            if not last < number <= ROWS:
                self.bad("row-order", f"{title}!{number}", "is out of order or off the sheet")
            last = number
            self.limit("row-height", f"{title}!{number}", float(row.get("ht", 0)), 409.5)
            for cell in row:
                letters = cell.get("r").rstrip("0123456789")
                column = column_index_from_string(letters)
                if not before < column <= COLUMNS or cell.get("r") != f"{letters}{number}":
                    self.bad(
                        "cell-order", f"{title}!{cell.get('r')}", "is out of order or off the sheet"
                    )
                before = column
                self.cell(title, column, number, cell, arrays)
        merges = [m.get("ref") for m in root.iter(M + "mergeCell")]
        self.counts["merges"] += len(merges)
        for a, b in overlaps(merges + arrays):
            self.bad("overlap", title, f"merges or array formulas {a} and {b}")
        ruled = []
        for rule in root.iter(M + "dataValidation"):
            self.counts["validations"] += 1
            where = f"{title}!{rule.get('sqref')} validation"
            ruled += rule.get("sqref").split()
            for key, most in (
                ("errorTitle", 32),
                ("promptTitle", 32),
                ("error", 255),
                ("prompt", 255),
            ):
                self.limit(f"validation-{key}", where, units(rule.get(key, "")), most)
            for f in rule:
                self.limit("validation-formula", where, units((f.text or "").strip('"')), 255)
                self.rule_formula(where, title, f.text or "")
        for a, b in overlaps(ruled):
            self.bad("overlap", title, f"validations {a} and {b}")
        for block in root.iter(M + "conditionalFormatting"):
            for rule in block:
                self.counts["conditional formats"] += 1
                where = f"{title}!{block.get('sqref')} conditional format"
                if int(rule.get("dxfId", -1)) >= self.dxfs or int(rule.get("priority", 0)) < 1:
                    self.bad("style-index", where, str(rule.attrib))
                for f in rule.iter(M + "formula"):
                    self.rule_formula(where, title, f.text or "")
        for part in root.findall(f"{M}headerFooter/*"):
            self.limit("header-footer", title, units(part.text or ""), 255)
        for tag in ("rowBreaks", "colBreaks"):
            self.limit("page-breaks", title, len(root.findall(f"{M}{tag}/*")), 1026)

    def rule_formula(self, where, title, text):
        self.formula(where, title, text, is_array=True)
        bare = re.sub(r'"[^"]*"', "", text)
        if "{" in bare or text.startswith("="):
            self.bad("rule-formula", where, f"array constant or leading = in {text}")
        if "!" in bare:
            self.note("other-sheet", where, f"Excel itself writes this in x14 extLst: {text}")

    def cell(self, title, column, row, cell, arrays):
        self.counts["cells"] += 1
        where, kind = f"{title}!{cell.get('r')}", cell.get("t", "n")
        value, f = cell.findtext(M + "v"), cell.find(M + "f")
        if int(cell.get("s", 0)) >= self.xfs:
            self.bad("style-index", where, cell.get("s"))
        if kind in ("inlineStr", "str"):
            text = value or "".join(t.text or "" for t in cell.iter(M + "t"))
            self.texts[title] += [(column, row)] * (kind == "str")
            self.limit("cell-text", where, units(text), 32_767)
            if ESCAPE.search(text.replace("_x005F_", "")):
                self.note("escape", where, f"Excel decodes the _xHHHH_ in {text[:40]!r}")
        elif value:
            is_number = NUMBER.fullmatch(value)
            sound = {
                "n": is_number and math.isfinite(float(value)),
                "b": value in ("0", "1"),
                "e": value in ERRORS,
                "s": value.isdigit() and int(value) < self.strings,
                "d": True,
            }
            if not sound.get(kind):
                self.bad("cell-value", where, f"{value[:40]!r} with t={kind}")
        if f is None or not f.text:
            return
        self.counts["formulas"] += 1
        if kind in ("inlineStr", "s"):
            self.bad("cell-value", where, f"a formula with t={kind}")
        if value is None:
            self.note("no-cached-value", where, "is empty in Protected View")
        if is_array := f.get("t") == "array":
            arrays.append(f.get("ref"))
            if box(f.get("ref"))[:2] != (column, row):
                self.bad("array-formula", where, f"is not the first cell of {f.get('ref')}")
        self.reads[title, column, row] = self.formula(where, title, f.text, is_array)

    def chart(self, part, root):
        self.counts["charts"] += 1
        for f in root.iter(C + "f"):
            if self.resolve(f.text, None) is None:
                self.bad("reference", part, f.text)
        axes = {
            a.find(C + "axId").get("val") for a in root.iter() if a.tag[-5:] in ("catAx", "valAx")
        }
        for used in (*root.iter(C + "axId"), *root.iter(C + "crossAx")):
            if used.get("val") not in axes:
                self.bad("chart-axis", part, f"no axis {used.get('val')}")
        numbers = [s.find(C + "idx").get("val") for s in root.iter(C + "ser")]
        if len(set(numbers)) < len(numbers):
            self.bad("chart-series", part, "two series have one index")
        for values in (*root.iter(C + "xVal"), *root.iter(C + "yVal")):
            for f in values.iter(C + "f"):
                for title, (left, top, right, bottom) in self.resolve(f.text, None) or ():
                    held = self.texts[title]
                    if any(left <= c <= right and top <= r <= bottom for c, r in held):
                        self.note(
                            "chart-text", part, f'Excel plots the text ("" too) in {f.text} as 0'
                        )
        if any(ref.find(C + "numCache") is None for ref in root.iter(C + "numRef")):
            self.note(
                "chart-cache", part, "has no cached points, so may be blank in Protected View"
            )

    def cycles(self):
        """Any loop of references, even through an IF branch or the unused cells of an INDEX."""
        rows = defaultdict(lambda: defaultdict(list))
        for title, column, row in self.reads:
            rows[title][column].append(row)

        def after(node):
            if len(node) == 3:
                return iter(self.reads[node])
            title, (left, top, right, bottom) = node
            return (
                (title, column, row)
                for column, held in rows[title].items()
                if left <= column <= right
                for row in held[bisect_left(held, top) : bisect_right(held, bottom)]
            )

        done = set()
        for start in self.reads:
            path = {} if start in done else {start: after(start)}
            while path:
                node = next(reversed(path))
                following = next(path[node], None)
                if following is None:
                    done.add(node)
                    del path[node]
                elif following in path:
                    loop = [n for n in list(path)[list(path).index(following) :] if len(n) == 3]
                    said = " > ".join(f"{t}!R{r}C{c}" for t, c, r in loop[:8])
                    self.bad("circular", said.partition(" > ")[0], said)
                elif following not in done:
                    path[following] = after(following)


def violations(path):
    check = Check(path)
    check.run()
    return [f"{level} [{rule}] {where}: {text}" for level, rule, where, text in check.found]
