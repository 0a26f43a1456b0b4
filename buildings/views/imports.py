"""The pages that every import goes through."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from eqloss_site.accounts.access import fetch, user_of
from eqloss_site.pages import chart_page, form_page

from ..forms.upload import QuestionsForm, TableForm
from ..importers import IMPORTERS, Importer
from ..models import Upload
from ..problems import InputError


def receive(
    request: HttpRequest, kind: str, target: Any, form: TableForm, title: str, **context: Any
) -> HttpResponse:
    if not form.is_valid():
        return form_page(
            request, form, title, target.get_absolute_url(), submit="Preview", **context
        )
    upload = Upload.objects.create(
        organisation_id=getattr(target, "organisation_id", target.pk),
        sender=user_of(request),
        kind=kind,
        target=target.pk,
        name=form.source,
        content=form.content,
        answers=form.answers(),
    )
    return redirect("import", upload.pk)


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    upload = fetch(request, Upload, pk, "view")
    kind = IMPORTERS[upload.kind]
    target: Any = fetch(request, kind.model, upload.target, kind.action)
    previewed = False
    if request.method == "POST":
        previewed = _revise(request, upload, kind(target, upload))
        if "apply" not in request.POST:
            return redirect("import", pk)
    importer = kind(target, upload)
    if request.method == "POST" and previewed and importer.reading.ready:
        try:
            with transaction.atomic():
                if Upload.objects.filter(pk=pk).delete()[0]:  # A double click imports once.
                    messages.success(request, importer.apply())
            return redirect(importer.destination())
        except InputError as error:
            importer.reading.problems += error.problems
    context = {
        "importer": importer,
        "upload": upload,
        "pasted": "" if upload.name else bytes(upload.content).decode(),
        "reading": importer.reading,
        "form": QuestionsForm(importer.reading),
        "revised": request.method == "POST" and not previewed,
        **(importer.preview() if importer.found else {}),
    }
    charts = importer.charts() if importer.found else []
    return chart_page(request, f"imports/{upload.kind}.html", context, charts)


def _revise(request: HttpRequest, upload: Upload, shown: Importer) -> bool:
    """Stores the answers and any mended text. True if they are just what the preview showed."""
    answers, reading = QuestionsForm.answers_in(request.POST), shown.reading
    unchanged = all(
        answers.get(key, reading.answer(question) or "") == (reading.answer(question) or "")
        for key, question in reading.questions.items()
    )
    if not upload.name and "text" in request.POST:
        text = request.POST["text"].encode(errors="replace")
        unchanged &= text.split() == bytes(upload.content).split()
        upload.content = text
    upload.answers |= answers
    upload.save()
    return unchanged
