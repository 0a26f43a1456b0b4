"""Files that wait between their preview and their import."""

from datetime import timedelta

from django.utils import timezone

from .models import Upload

KEPT = timedelta(days=1)


def discard_old() -> None:
    old = Upload.objects.filter(created__lt=timezone.now() - KEPT)
    if old.exists():
        old.delete()
