"""A building counts as changed when its site or its organisation's classes do."""

from typing import Any

from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver
from django.utils import timezone

from .models import Building, HazardCurve, LossClass, Site


@receiver(post_save, sender=Site)
def _site_changed(instance: Site, created: bool, raw: bool, **signal: Any) -> None:
    if not (created or raw):
        instance.buildings.update(updated=timezone.now())


@receiver([post_save, post_delete], sender=HazardCurve)
def _curve_changed(instance: HazardCurve, raw: bool = False, **signal: Any) -> None:
    if not raw:
        Building.objects.filter(site=instance.site_id).update(updated=timezone.now())


@receiver([post_save, post_delete], sender=LossClass)
def _class_changed(instance: LossClass, raw: bool = False, **signal: Any) -> None:
    if not raw:
        buildings = Building.objects.filter(organisation=instance.organisation_id)
        buildings.update(updated=timezone.now())
