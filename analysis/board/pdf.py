"""The board report as a PDF."""

from html import escape
from io import BytesIO
from pathlib import Path
from threading import Lock
from typing import Any

import matplotlib
from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from ..charts.distributions import View
from .content import STALE, Decision, Table
from .figures import SIZE, png

MARGIN, MOST_ROWS = 48, 120
WIDTH = A4[0] - 2 * MARGIN - 12

_FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_PLAIN = TTFont("Plain", _FONTS / "DejaVuSans.ttf")
registerFont(_PLAIN)
registerFont(TTFont("Bold", _FONTS / "DejaVuSans-Bold.ttf"))
_DRAWING = Lock()  # Neither library is safe in threads.


def _style(size: float, font: str = "Plain", colour: str = "#1c2733", **more: Any) -> Any:
    look: Any = {"fontName": font, "fontSize": size, "leading": 1.35 * size, "spaceAfter": 4} | more
    return ParagraphStyle("", textColor=HexColor(colour), **look)


_STYLES = {
    "title": _style(18, "Bold"),
    "lead": _style(
        12, backColor=HexColor("#e6f1f7"), borderPadding=8, spaceBefore=16, spaceAfter=16
    ),
    "heading": _style(11, "Bold", spaceBefore=12, keepWithNext=True),
    "note": _style(8, colour="#566270"),
    "text": _style(8.5),
    "fault": _style(8.5, "Bold", "#a32315"),
    "cell": _style(7.5),
    "number": _style(7.5, alignment=2),
}


def _text(words: str, style: str = "text") -> Any:
    """A character that the font lacks is written as its code, never left blank."""
    known = _PLAIN.face.charToGlyph
    words = "".join(c if ord(c) in known or c.isspace() else f"[U+{ord(c):04X}]" for c in words)
    return platypus.Paragraph(escape(words), _STYLES[style])


def _grid(rows: list[list[Any]], weights: list[float], heading: bool) -> Any:
    rules: list[Any] = [
        ("LINEBELOW", (0, 0), (-1, -1), 0.4, HexColor("#d9dfe5")),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ]
    if heading:
        rules.append(("BACKGROUND", (0, 0), (-1, 0), HexColor("#f4f6f8")))
    widths = [WIDTH * weight / sum(weights) for weight in weights]
    return platypus.Table(rows, widths, style=rules, repeatRows=int(heading), splitInRow=1)


def _widths(cells: list[list[tuple[str, bool]]]) -> list[float]:
    """A number is never broken; the columns of text share what is left."""
    needs, texts = [], []
    for n, ((name, number), *own) in enumerate(zip(*cells, strict=True)):
        longest = max(_PLAIN.stringWidth(t, 7.5) for t in (*name.split(), *(t for t, _ in own)))
        needs.append(min(longest, 140) + 13)
        if not number and longest > 60:
            texts.append(n)
    room = (WIDTH - sum(needs)) / (sum(needs[n] for n in texts) or 1)
    return [need * (1 + room * (n in texts)) for n, need in enumerate(needs)]


def _table(table: Table) -> list[Any]:
    cells = [table.headings(), *table.cells()]
    rows = [[_text(t, "number" if n else "cell") for t, n in row] for row in cells[: MOST_ROWS + 1]]
    rest = len(table.rows) - MOST_ROWS
    note = f"{table.note} The workbook has {rest:,} more rows." if rest > 0 else table.note
    heading = [platypus.CondPageBreak(120), _text(table.title, "heading"), _text(note, "note")]
    return [*heading, _grid(rows, _widths(cells[: MOST_ROWS + 1]), True)]


def _listed(title: str, lines: list[str], style: str) -> list[Any]:
    rest = [f"The workbook has {len(lines) - 30:,} more."] if len(lines) > 30 else []
    shown = [_text(f"• {line}", style) for line in [*lines[:30], *rest]]
    return [_text(title, "heading"), *shown] if lines else []


def _story(decision: Decision) -> list[Any]:
    charts = [
        platypus.KeepTogether(
            [
                _text(chart.title, "heading"),
                _text(chart.note, "note"),
                platypus.Image(png(chart.figure), WIDTH, WIDTH * SIZE[1] / SIZE[0]),
            ]
        )
        for chart in decision.charts(View(decision.currency, scale="log"))
        if chart.key != "pdf"
    ]
    facts = [[_text(cell, "cell") for cell in fact] for fact in decision.assumptions.items()]
    return [
        _text(f"Earthquake retrofit plan: {decision.subject}", "title"),
        *([_text(STALE, "fault")] if decision.stale else []),
        _text(decision.sentence, "lead"),
        *_listed("Left out, so the figures are too low", decision.omissions, "fault"),
        _text(decision.odds),
        charts[0],
        *_listed("Bear in mind", decision.warnings, "text"),
        *(part for table in decision.tables() for part in _table(table)),
        *charts[1:],
        _text("Assumptions", "heading"),
        _grid(facts, [1, 4], False),
    ]


def _foot(canvas: Any, document: Any) -> None:
    canvas.setFont("Plain", 7)
    canvas.drawString(MARGIN + 6, 26, "EQLOSS · Confidential")
    canvas.drawRightString(A4[0] - MARGIN - 6, 26, f"Page {document.page}")


def render_pdf(decision: Decision) -> bytes:
    output = BytesIO()
    margins: Any = {f"{side}Margin": MARGIN for side in ("left", "right", "top", "bottom")}
    document = platypus.SimpleDocTemplate(output, pagesize=A4, title="Retrofit plan", **margins)
    with _DRAWING:
        document.build(_story(decision), onFirstPage=_foot, onLaterPages=_foot)
    return output.getvalue()
