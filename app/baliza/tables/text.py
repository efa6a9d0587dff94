"""Text files in the encodings and with the separators that spreadsheets write."""

import codecs
import csv
import io
import re
from collections import Counter

from baliza.core.errors import InputError, Question
from baliza.core.i18n import msg, tr
from baliza.core.numbers import try_number

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_LINES = 200
_UTF8_ACCENT = re.compile(rb"\xc3[\xa0-\xbc]")  # as Windows-1252, a pair such as Ã§, which no one types


def decode(data: bytes) -> str:
    """UTF-8, 16 or 32 with or without a byte-order mark, or else Windows-1252."""
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    head = data[:2000]
    if not encodings and head.count(0) > len(head) / 4:
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeDecodeError as error:
            if encoding.startswith("utf-8") and _UTF8_ACCENT.search(data):
                line = data.count(b"\n", 0, error.start) + 1
                raise InputError(
                    msg("the file is UTF-8, but line {line} holds a byte that is not", line=line)
                ) from None
            continue
        if "\0" not in text:
            return text
    raise InputError(msg("this is neither a spreadsheet nor text in UTF-8, UTF-16 or Windows-1252"))


def split(text: str, separator: str = "") -> tuple[list[list[str]], str]:
    """The rows of a text table, and its separator: found from the text unless given. " " means any run of spaces."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if hint := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        text, separator = text[hint.end() - 1 :], hint[1]
    separator = separator or _separator(
        [line for line in text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]
    )
    return _rows(text, separator), separator


def _rows(text: str, separator: str) -> list[list[str]]:
    if separator == " ":
        return [
            [a or b for a, b in re.findall(r'"([^"]*)"|(\S+(?: +(?:\(.*?\)|\[.*?\]))?)', line)]
            for line in text.split("\n")
        ]
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        return list(reader)
    except csv.Error:
        raise InputError(
            msg("line {line} cannot be split into cells; look for an unclosed quote", line=reader.line_num)
        ) from None


def _separator(lines: list[str]) -> str:
    def width(separator: str) -> int:
        """The commonest number of cells in a line."""
        widths = Counter(len(row) for row in _rows("\n".join(lines), separator) if row)
        return max(widths, key=lambda count: (widths[count], count), default=1)

    for separator in "\t;|":
        if width(separator) > 1:
            return separator
    if all(try_number(line.strip('"')) is not None for line in lines[1:]) and lines:
        return _one_column_or_two(lines)
    spaced = all(try_number(word) is not None and word[-1] != "," for word in lines[-1].split()) if lines else False
    if spaced and len(lines[-1].split()) > 1:
        return " "
    if width(",") > 1:
        return ","
    return " " if width(" ") > 1 else ";"


def _one_column_or_two(lines: list[str]) -> str:
    """Every line reads as one number, yet "10,2" may also be two cells. A header settles it."""
    if not any("," in line and '"' not in line for line in lines[1:] or lines):
        return " " if len(lines[0].split()) > 1 and all(" " in line.strip() for line in lines) else ";"
    if try_number(lines[0]) is None:
        return "," if len(_rows(lines[0], ",")[0]) > 1 else ";"
    raise InputError(
        [
            Question(
                msg(
                    "a line such as “{text}” may be one number with a decimal comma, or two numbers; add a header row",
                    text=lines[-1],
                ),
                key="separator",
                options=((";", tr("One column, with decimal commas")), (",", tr("Two columns"))),
            )
        ]
    )
