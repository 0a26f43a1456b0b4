"""Responses that the browser saves as files."""

from collections.abc import Mapping

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from buildings.tables.write import Rows, to_csv, to_workbook

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(content: str | bytes, content_type: str, name: str, extension: str) -> HttpResponse:
    file_name = f"{slugify(name, allow_unicode=True)[:80] or 'eqloss'}.{extension}"
    disposition = content_disposition_header(True, file_name) or "attachment"
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def csv_download(rows: Rows, name: str) -> HttpResponse:
    return download(to_csv(rows), "text/csv; charset=utf-8", name, "csv")


def workbook_download(sheets: Mapping[str, Rows], name: str) -> HttpResponse:
    return download(to_workbook(sheets), WORKBOOK, name, "xlsx")


def table_download(request: HttpRequest, rows: Rows, name: str) -> HttpResponse:
    """As CSV, or with `?format=xlsx` as a workbook."""
    if request.GET.get("format") == "xlsx":
        return workbook_download({"Table": rows}, name)
    return csv_download(rows, name)
