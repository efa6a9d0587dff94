"""What python-calamine does not tell: error cells, formulas without a value, percent formats, and a sheet's extent
before it is laid out in memory."""

import functools
import posixpath
import re
import zipfile
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from io import BytesIO, StringIO
from xml.etree import ElementTree

from baliza.core.i18n import Message
from baliza.tables.sheet import (
    NO_STORED_VALUE,
    Position,
    address,
    check_extent,
    column_of,
    error_cell,
    is_percent_format,
)


@dataclass
class Findings:
    faults: dict[Position, Message] = field(default_factory=dict)
    percent_cells: Callable[[], Collection[Position]] = tuple
    format_label: Callable[[Position], str] = lambda position: ""
    merged: list[tuple[Position, Position]] = field(default_factory=list)


_ADDRESS = re.compile(rb'\br="([A-Z]{1,3})([0-9]+)"')
_WIDE_CELL = re.compile(rb'<c r="([A-Z]{2,3})[0-9]+"[^>/]*>')
_FORMULA_WITHOUT_VALUE = rb"<f[ >/](?:[^<]*</f>|[^<]*)(?:<v ?/>|<v></v>%s)?</c>"


def _position(tag: bytes) -> Position:
    found = _ADDRESS.search(tag)
    if not found:
        raise ValueError("a cell without an address")
    return int(found[2]) - 1, column_of(found[1].decode())


def _cell_tag(xml: bytes, at: int) -> bytes:
    """The opening tag of the cell in which offset `at` lies."""
    start = xml.rfind(b"<c ", 0, at + 3)
    return xml[start : xml.find(b">", start)]


class Xlsx:
    """Searches the sheets' XML as bytes, ten times faster than parsing it."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        book = archive.read("xl/workbook.xml")
        targets = {
            link.get("Id"): link.get("Target", "")
            for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        }
        self._paths = {
            sheet.get("name"): posixpath.join(
                "xl", targets[next(v for k, v in sheet.items() if k.endswith("}id"))]
            ).lstrip("/")
            for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet")
        }
        # Programs that do not calculate store 0 for every formula, and ask the next reader to recalculate.
        never_calculated = re.search(rb'fullCalcOnLoad="(1|true)"', book)
        self._no_value = re.compile(_FORMULA_WITHOUT_VALUE % (rb"|<v>0</v>" if never_calculated else b""))

    def _xml(self, name: str) -> bytes:
        xml = self._archive.read(self._paths[name])
        if prefixed := re.search(rb"<(\w+:)worksheet", xml[:2000]):
            xml = xml.replace(b"<" + prefixed[1], b"<").replace(b"</" + prefixed[1], b"</")
        return re.sub(rb">\s+<", b"><", xml) if re.search(rb">\s+<(?:c|row) ", xml[:20000]) else xml

    def __call__(self, name: str) -> Findings:
        xml = self._xml(name)
        if last := _ADDRESS.search(_cell_tag(xml, max(xml.rfind(b"</c>"), 0))):
            widest = max((column_of(found.decode()) for found in set(_WIDE_CELL.findall(xml))), default=25)
            check_extent(int(last[2]), widest + 1, name)
        found = Findings(
            {}, functools.cache(lambda: self._percent_cells(name)), functools.partial(self._format_label, name)
        )
        for match in self._no_value.finditer(xml):
            tag = _cell_tag(xml, match.start())
            if b't="str"' not in tag or b"<v" not in match[0]:  # a formula may rightly give ""
                found.faults[_position(tag)] = NO_STORED_VALUE
        for match in re.finditer(rb' t="e"[^<]*(?:<f[^<]*(?:</f>)?)?<v>([^<]*)', xml):
            found.faults[_position(_cell_tag(xml, match.start()))] = error_cell(match[1].decode())
        for first, second in re.findall(rb'<mergeCell ref="(\w+):(\w+)"', xml[max(xml.rfind(b"</sheetData>"), 0) :]):
            found.merged.append((_position(b'r="%s"' % first), _position(b'r="%s"' % second)))
        return found

    @functools.cached_property
    def _formats(self) -> list[str]:
        """The number format of each style. Of the built-in ones, only the percentages matter."""
        if "xl/styles.xml" not in self._archive.namelist():
            return []
        styles = ElementTree.fromstring(self._archive.read("xl/styles.xml"))
        codes = {"9": "0%", "10": "0.00%"} | {
            f.get("numFmtId", ""): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/*")
        }
        return [codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/*")]

    def _format_label(self, name: str, position: Position) -> str:
        if not any('"' in code for code in self._formats):
            return ""
        cell = re.search(rb'<c r="%s"[^>]*?\bs="([0-9]+)"' % address(*position).encode(), self._xml(name))
        code = self._formats[int(cell[1])] if cell and int(cell[1]) < len(self._formats) else ""
        return " ".join(re.findall(r'"([^"]*)"', code.partition(";")[0])).strip()

    def _percent_cells(self, name: str) -> set[Position]:
        used = [b"%d" % index for index, code in enumerate(self._formats) if is_percent_format(code)]
        if not used:
            return set()
        return {_position(tag) for tag in re.findall(rb'<c [^>]*?\bs="(?:%s)"[^>]*' % b"|".join(used), self._xml(name))}


def ods(archive: zipfile.ZipFile) -> dict[str, Findings]:
    sheets: dict[str, Findings] = {}
    found, percents = Findings(), set[Position]()
    row = width = 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            tag, own = element.tag.rpartition("}")[2], _attributes(element)
            if tag == "table":
                found.percent_cells = percents.copy
                sheets[own.get("name", "")] = found
                found, percents, row, width = Findings(), set(), 0, 0
            elif tag == "table-row":
                rows, column = int(own.get("number-rows-repeated", 1)), 0
                for cell in element:
                    marks = _attributes(cell)
                    columns = int(marks.get("number-columns-repeated", 1))
                    if "value-type" in marks or "formula" in marks:
                        width = max(width, column + columns)
                        check_extent(row + rows, width, str(len(sheets) + 1))
                        _note_ods_cell(
                            cell, marks, range(row, row + rows), range(column, column + columns), found, percents
                        )
                    column += columns
                row += rows
                element.clear()
    return sheets


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    """By local name. LibreOffice's own value-type, which alone can say "error", follows the standard one and wins."""
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _note_ods_cell(
    cell: ElementTree.Element,
    marks: dict[str, str],
    rows: range,
    columns: range,
    found: Findings,
    percents: set[Position],
) -> None:
    kind = marks.get("value-type")
    if kind == "percentage":
        percents.update((row, column) for row in rows for column in columns)
    elif kind == "error" or (kind is None and not len(cell)):
        fault = error_cell("".join(cell.itertext())) if kind else NO_STORED_VALUE
        found.faults.update({(row, column): fault for row in rows for column in columns})
    down, across = (int(marks.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
    if down or across:
        found.merged.append(((rows[0], columns[0]), (rows[0] + down, columns[0] + across)))


def xls(data: BytesIO) -> dict[str, Findings]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data.getvalue(), formatting_info=True, ragged_rows=True, logfile=StringIO())
    percent_styles = {
        i
        for i, style in enumerate(book.xf_list)
        if is_percent_format(book.format_map[style.format_key].format_str or "")
    }
    sheets = {}
    for sheet in book.sheets():
        found, percents = Findings(), set[Position]()
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    found.faults[row, column] = error_cell(xlrd.error_text_from_code.get(cell.value, "#"))
                elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:
                    found.faults[row, column] = NO_STORED_VALUE
                elif cell.xf_index in percent_styles:
                    percents.add((row, column))
        found.percent_cells = percents.copy
        found.merged = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells]
        sheets[sheet.name] = found
    return sheets
