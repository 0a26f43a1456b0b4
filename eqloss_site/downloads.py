"""Responses that the browser saves as files."""

import csv
import io
from collections.abc import Iterable, Sequence

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from buildings.tables.write import inert


def download(content: str | bytes, content_type: str, name: str, extension: str) -> HttpResponse:
    file_name = f"{slugify(name, allow_unicode=True)[:80] or 'eqloss'}.{extension}"
    disposition = content_disposition_header(True, file_name) or "attachment"
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def csv_download(rows: Iterable[Sequence[object]], name: str) -> HttpResponse:
    """The byte-order mark tells Excel that the text is UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([inert(cell) for cell in row] for row in rows)
    return download("\ufeff" + text.getvalue(), "text/csv; charset=utf-8", name, "csv")
