"""Write a report as Excel, or hand it to the PDF writer."""

from dataclasses import replace
from pathlib import Path

from baliza.core.display import Column, Table
from baliza.core.i18n import tr
from baliza.report.content import Report
from baliza.tables.write import write_workbook


def write_report(path: Path, report: Report) -> None:
    if path.suffix.lower() == ".xlsx":
        write_workbook(path, _sheets(report))
    else:
        from baliza.report.pdf import write_pdf

        write_pdf(path, report)


def _sheets(report: Report) -> list[Table]:
    """A summary that also indexes the other sheets, which are numbered because Excel cuts their names short."""
    summary = [(report.title, tr("Report"), report.stamp), (report.title, tr("Project notes"), report.notes)]
    sheets: list[Table] = []

    def add(study: str, table: Table, caution: str = "") -> None:
        title = f"{len(sheets) + 1} {tr('OUT OF DATE') + ' ' if caution else ''}{table.title}"
        sheets.append(replace(table, title=title))
        summary.append(
            (study, tr("Sheet {number}", number=len(sheets)), " ".join(filter(None, [table.title + ".", table.note])))
        )

    for chapter in report.chapters:
        summary.append((chapter.title, tr("Study notes"), chapter.notes))
        for finding in chapter.findings:
            shown, name = finding.presentation, " · ".join(filter(None, [chapter.title, finding.title]))
            summary += [
                (name, tr("OUT OF DATE"), finding.caution),
                (name, tr("Conclusion"), f"{shown.headline} {shown.detail}".strip()),
            ]
            summary += [(name, tr("Warnings"), warning) for warning in finding.warnings]
            summary.append((name, tr("Method and sources"), f"{shown.method} {finding.provenance}".strip()))
            for block in shown.blocks:
                if isinstance(block, Table):
                    add(name, block, finding.caution)
        for table in chapter.inputs:
            add(f"{chapter.title} · {tr('Inputs')}", table)
    columns = [Column(tr("Study")), Column(tr("Topic")), Column(tr("Text"))]
    return [Table(tr("Summary"), columns, [row for row in summary if row[2]]), *sheets]
