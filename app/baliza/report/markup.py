"""A report as the HTML that Qt lays out. Every text passes through `_text`, so none of it is taken for markup."""

import html
from collections.abc import Callable, Iterator

from baliza.core.display import Chart, Column, Table
from baliza.core.i18n import tr
from baliza.report.colours import LIGHT
from baliza.report.content import Chapter, Finding, Report

_MOST_ROWS = 250
_LINE_CHARACTERS = 112  # what fits across the page in a table's type
STYLE = f"""
h1 {{ font-size: 20px; color: {LIGHT.accent}; margin-bottom: 2px; }}
h2 {{ font-size: 16px; color: {LIGHT.accent}; margin-top: 14px; margin-bottom: 2px; }}
h3 {{ font-size: 13px; color: {LIGHT.accent}; margin-top: 14px; margin-bottom: 4px; }}
h4 {{ font-size: 11px; margin-top: 12px; margin-bottom: 3px; }}
p {{ margin-top: 3px; margin-bottom: 3px; }}
.muted {{ color: {LIGHT.muted}; font-size: 9px; }}
.lead {{ font-size: 12px; font-weight: 600; }}
.caution {{ color: {LIGHT.bad}; font-weight: 600; }}
table.data {{ border-collapse: collapse; font-size: 9px; }}
table.data td {{ border-bottom: 1px solid {LIGHT.border}; padding: 2px 5px; }}
table.data th {{ background-color: {LIGHT.window}; font-weight: 600; padding: 3px 5px; }}
"""
_GAP = '<p style="font-size: 3px; margin: 0">&nbsp;</p>'  # a table's own margin can repeat its header on a new page
Picture = Callable[[Chart], str]  # draws a chart, and returns its <img> tag


def _text(text: str) -> str:
    return html.escape(text).replace("\n", "<br>")


def _tag(name: str, text: str, style: str = "") -> str:
    return f'<{name} class="{style}">{_text(text)}</{name}>' if text else ""


def report_html(report: Report, picture: Picture) -> str:
    several = len(report.chapters) > 1
    parts = [_tag("h1", report.title), _tag("p", report.stamp, "muted"), _tag("p", report.notes)]
    if several:
        conclusions = [(chapter.title, chapter.findings[0].presentation.headline) for chapter in report.chapters]
        parts += _table(Table(tr("Conclusions"), [Column(tr("Study")), Column(tr("Conclusion"))], conclusions))
    for chapter in report.chapters:
        if several or chapter.title != report.title:
            page_break = ' style="page-break-before: always"' if several else ""
            parts.append(f"<h2{page_break}>{_text(chapter.title)}</h2>")
        parts += _chapter(chapter, picture)
    return "".join(parts)


def _chapter(chapter: Chapter, picture: Picture) -> Iterator[str]:
    yield _tag("p", chapter.kind if chapter.kind != chapter.title else "", "muted") + _tag("p", chapter.notes)
    for finding in chapter.findings:
        yield from _finding(finding, picture)
    yield _tag("h3", tr("Inputs"))
    for table in chapter.inputs:
        yield from _table(table, titled=table.title != tr("Inputs"))


def _box(colour: str, content: str) -> str:
    look = f'width="100%" cellpadding="7" cellspacing="0" bgcolor="{colour}" style="margin-top: 5px"'
    return f"<table {look}><tr><td>{content}</td></tr></table>"


def _finding(finding: Finding, picture: Picture) -> Iterator[str]:
    shown = finding.presentation
    tint = {"good": LIGHT.good_tint, "bad": LIGHT.bad_tint, "neutral": LIGHT.window}[shown.verdict]
    yield _tag("h3", finding.title)
    yield _box(
        tint, _tag("p", finding.caution, "caution") + _tag("p", shown.headline, "lead") + _tag("p", shown.detail)
    )
    if finding.warnings:
        yield _box(
            LIGHT.warning_tint,
            f"<b>{_text(tr('Warnings'))}</b>" + "".join(_tag("p", warning) for warning in finding.warnings),
        )
    pages = list(dict.fromkeys(block.page for block in shown.blocks))
    for block in sorted(shown.blocks, key=lambda block: pages.index(block.page)):
        if isinstance(block, Chart):
            yield _tag("h4", block.title) + f"<p>{picture(block)}</p>" + _tag("p", block.note, "muted")
        else:
            yield from _table(block)
    if shown.method or finding.provenance:
        yield _tag("h4", tr("Method and sources")) + _tag("p", shown.method) + _tag("p", finding.provenance, "muted")


def _table(table: Table, titled: bool = True) -> Iterator[str]:
    rows = table.rows[:_MOST_ROWS]
    cells = [[column.text(value) for column, value in zip(table.columns, row, strict=True)] for row in rows]
    wordy = [any(isinstance(row[i], str | bool) for row in rows) for i in range(len(table.columns))]
    for part, group in enumerate(_column_groups(table, cells, wordy)):
        sides = {i: "left" if wordy[i] else "right" for i in group}
        head = "".join(f'<th align="{side}">{_text(table.columns[i].title)}</th>' for i, side in sides.items())
        body = "".join(
            "<tr>"
            + "".join(
                f'<td align="{side}"{"" if wordy[i] else " nowrap"}>{_text(row[i])}</td>' for i, side in sides.items()
            )
            + "</tr>"
            for row in cells
        )
        yield _tag("h4", tr("{title} (continued)", title=table.title) if part else table.title if titled else "")
        width = 100 if len(group) > 1 else 30
        yield f'<table class="data" width="{width}%"><thead><tr>{head}</tr></thead>{body}</table>{_GAP}'
    if len(rows) < len(table.rows):
        yield _tag(
            "p",
            tr(
                "The first {shown} of {count} rows; the Excel report has them all.",
                shown=len(rows),
                count=len(table.rows),
            ),
            "muted",
        )
    yield _tag("p", table.note, "muted")


def _column_groups(table: Table, cells: list[list[str]], wordy: list[bool]) -> list[list[int]]:
    """Columns that fit across the page together. Each further group repeats the first column."""
    widths = [
        2
        + max(
            [*map(len, column.title.split()), *(min(len(row[i]), 16) if wordy[i] else len(row[i]) for row in cells), 1]
        )
        for i, column in enumerate(table.columns)
    ]
    groups = [[0]] if widths else []
    for index in range(1, len(widths)):
        if sum(widths[i] for i in groups[-1]) + widths[index] > _LINE_CHARACTERS:
            groups.append([0])
        groups[-1].append(index)
    return groups
