"""Open a spreadsheet or text table. The format is told from the contents, whatever the file is called."""

import contextlib
import functools
import zipfile
from collections.abc import Callable, Iterator, Mapping
from io import BytesIO
from pathlib import Path

from baliza.core.errors import InputError, file_error
from baliza.core.i18n import msg
from baliza.tables import probes, text
from baliza.tables.sheet import MOST_BYTES, Sheet

Answers = Mapping[str, str]  # by Question.key
Book = dict[str, Callable[[], Sheet]]  # a sheet is read only when it is asked for
SPREADSHEETS = (".xlsx", ".xlsm", ".xls", ".ods")
TEXT_TABLES = (".csv", ".tsv", ".txt")


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(msg("the file is larger than the limit of 1 GB"))
        return path.read_bytes()
    except OSError as error:
        raise file_error(error, "") from None


def open_book(path: Path, answers: Answers | None = None) -> Book:
    """A workbook's sheets; a text file as one sheet; or a folder's text files, each a sheet named after it."""
    if path.is_dir():
        files = sorted(file for file in path.iterdir() if file.suffix.lower() in TEXT_TABLES)
        return {file.stem: functools.partial(_text_file, file, answers) for file in files}
    data = read_bytes(path)
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        content = text.decode(data)
        return {path.stem: lambda: text_sheet(path.stem, content, answers)}
    with _unreadable_as_input_error():
        return _spreadsheet(BytesIO(data))


def _text_file(path: Path, answers: Answers | None) -> Sheet:
    return text_sheet(path.stem, text.decode(read_bytes(path)), answers)


def text_sheet(name: str, content: str, answers: Answers | None = None) -> Sheet:
    """From the text of a file or of the clipboard."""
    rows, separator = text.split(content, (answers or {}).get("separator", ""))
    return Sheet(name, rows, decimal="." if separator == "," and '"' not in content else "", separator=separator)


@contextlib.contextmanager
def _unreadable_as_input_error() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged file fails anywhere in three libraries, one of which panics
        cause = msg(
            "the spreadsheet is damaged, protected by a password, or of another format ({reason})",
            reason=str(error)[:120],
        )
        raise InputError(cause) from None


def _spreadsheet(data: BytesIO) -> Book:
    from python_calamine import CalamineWorkbook

    probe: Callable[[str], probes.Findings]
    if data.getvalue().startswith(b"PK"):
        archive = zipfile.ZipFile(BytesIO(data.getvalue()))
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise InputError(msg("unpacked, the file is larger than the limit of 1 GB"))
        probe = probes.ods(archive).__getitem__ if "content.xml" in archive.namelist() else probes.Xlsx(archive)
    else:
        probe = probes.xls(data).__getitem__
    workbook = CalamineWorkbook.from_filelike(data)

    def read(name: str) -> Sheet:
        with _unreadable_as_input_error():
            found = probe(name)
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        sheet = Sheet(name, rows, found.faults, found.percent_cells, format_label=found.format_label)
        for (top, left), (bottom, right) in found.merged:  # a cell merged downwards speaks for each of its rows
            for row in sheet.rows[top + 1 : bottom + 1]:
                row[left : left + 1] = sheet.rows[top][left : left + 1]
            for value in sheet.rows[top][left : left + 1] if top < len(sheet.rows) else ():
                sheet.spread.update(
                    {(top, column): value for column in range(left + 1, min(right + 1, len(sheet.rows[top])))}
                )
        return sheet

    return {name: functools.partial(read, name) for name in workbook.sheet_names}
