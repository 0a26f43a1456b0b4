"""Writes sites and their hazard curves."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from django.db import transaction

from eqloss_site.accounts.models import Organisation

from .draft import unused_name
from .file.read import Document
from .hazard.curve import SiteCurve, canonical
from .hazard.matching import NoCurveError, hazard_for
from .hazard.place import Place
from .hazard.points import Found
from .models import HazardCurve, Site


@transaction.atomic
def set_curves(site: Site, curves: Iterable[SiteCurve]) -> None:
    """A curve replaces the site's earlier one for the same intensity measure."""
    for curve in curves:
        values = {**vars(curve), "levels": list(curve.levels), "rates": list(curve.rates)}
        measure = canonical(values.pop("measure"))
        HazardCurve.objects.update_or_create(values, site=site, measure=measure)


def holding(organisation: Organisation, document: Document) -> Site:
    """A site that gives exactly the building file's hazard, made if there is none."""
    hazard, measure = document["hazard"], document["intensity_measure"]
    existing = organisation.sites.prefetch_related("curves")
    for site in existing:
        with suppress(NoCurveError):
            if hazard_for(site.hazard_curves(), site.soil_class, measure) == hazard:
                return site
    name = unused_name(f"Site of {document['name']}"[:200], {s.name for s in existing}, "new")
    site = Site.objects.create(organisation=organisation, name=name)
    own = SiteCurve(
        measure,
        tuple(hazard["levels"]),
        tuple(hazard["annual_rates"]),
        indicative=hazard.get("indicative", False),
        source=hazard.get("source", ""),
    )
    ground = [replace(own, measure="PGA", levels=tuple(hazard["pga"]))] if "pga" in hazard else []
    set_curves(site, [*ground, own])
    return site


def locate(site: Site, found: Found) -> None:
    """A site with no coordinates takes those of its hazard file."""
    if site.latitude is None and site.longitude is None:
        with suppress(ValueError):
            place = Place(name=site.name, latitude=found.latitude, longitude=found.longitude)
            site.latitude, site.longitude = place.latitude, place.longitude
            site.save()
