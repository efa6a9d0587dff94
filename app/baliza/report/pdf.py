"""Lay a report out on A4 pages."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)
from PySide6.QtWidgets import QApplication

from baliza import __version__
from baliza.core.display import Chart
from baliza.core.i18n import tr
from baliza.core.saving import replacing
from baliza.report import markup
from baliza.report.colours import LIGHT
from baliza.report.content import Report
from baliza.report.drawing import figure

_PAGE = QSizeF(660, 990)  # the text area, in pixels of 1/96 inch
_FOOTER = 30
_MARGINS_MM = QMarginsF(17.5, 15, 17.5, 10)
_TALLEST_CHART = 640
_ROOM_FOR_ROWS = 55


def _font(pixels: int) -> QFont:
    font = QFont(QApplication.font())
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def write_pdf(path: Path, report: Report) -> None:
    if not QApplication.instance():  # on the command line
        if sys.platform == "linux":
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication(["baliza"])
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(96)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(_MARGINS_MM, writer.pageLayout().Unit.Millimeter)
    writer.setTitle(report.title)
    writer.setCreator(f"Baliza {__version__}")
    _print(_document(report, writer), writer, report.title)
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())


def _document(report: Report, writer: QPdfWriter) -> QTextDocument:
    document, pictures = QTextDocument(), []

    def picture(chart: Chart) -> str:
        size = QSize(int(_PAGE.width()) - 4, min(round(chart.height * 0.8), _TALLEST_CHART))
        pictures.append(figure(chart, size))
        return f'<img src="chart{len(pictures)}" width="{size.width()}" height="{size.height()}">'

    document.documentLayout().setPaintDevice(writer)
    document.setUseDesignMetrics(True)
    document.setDefaultFont(_font(10))
    document.setDocumentMargin(0)
    document.setDefaultStyleSheet(markup.STYLE)
    content = markup.report_html(report, picture)
    document.setHtml(content)
    for number, image in enumerate(pictures, 1):
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(f"chart{number}"), image)
    document.setPageSize(_PAGE)
    _keep_headings_with_what_follows(document)
    return document


def _keep_headings_with_what_follows(document: QTextDocument) -> None:
    layout, block = document.documentLayout(), document.begin()

    def page_of(each: QTextBlock, below: float = 0) -> int:
        """The page of a block's first line, or of a point that far below it."""
        document.pageCount()  # completes the layout
        top, lines = layout.blockBoundingRect(each).top(), each.layout()
        return int((top + (lines.lineAt(0).rect().center().y() if lines.lineCount() else 0) + below) // _PAGE.height())

    while block.next().isValid():
        if block.blockFormat().headingLevel() > 2:
            body = block.next()
            while body.blockFormat().headingLevel() and body.next().isValid():
                body = body.next()
            if page_of(block) < page_of(body, _ROOM_FOR_ROWS if QTextCursor(body).currentTable() else 0):
                style = block.blockFormat()
                style.setPageBreakPolicy(QTextFormat.PageBreakFlag.PageBreak_AlwaysBefore)
                QTextCursor(block).setBlockFormat(style)
        block = block.next()


def _print(document: QTextDocument, writer: QPdfWriter, title: str) -> None:
    painter, pages = QPainter(writer), document.pageCount()
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette.setColor(QPalette.ColorRole.Text, QColor(LIGHT.text))
    footer = QRectF(0, _PAGE.height(), _PAGE.width(), _FOOTER)
    for page in range(pages):
        if page:
            writer.newPage()
        area = QRectF(0, page * _PAGE.height(), _PAGE.width(), _PAGE.height())
        painter.save()
        painter.translate(0, -area.top())
        painter.setClipRect(area)
        context.clip = area
        document.documentLayout().draw(painter, context)
        painter.restore()
        painter.setFont(_font(8))
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(footer, Qt.AlignmentFlag.AlignBottom, f"{title[:90]} · Baliza {__version__}")
        painter.drawText(
            footer,
            Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignRight,
            tr("Page {page} of {pages}", page=page + 1, pages=pages),
        )
    painter.end()
