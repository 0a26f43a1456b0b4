"""Libraries in the database: loading the built-in ones, looking up and searching."""

import re
from collections.abc import Collection
from hashlib import sha256

from django.db import transaction
from django.db.models import Q, QuerySet

from ..file.read import Lookup
from ..models import Component, Library
from . import builtin
from .spec import Catalogue, ComponentSpec


@transaction.atomic
def load_builtin() -> None:
    """Brings the stored copies in line with the installed ones. Runs keep their own copies."""
    for spec in builtin.libraries():
        texts = (f"{id_}{part.model_dump_json()}" for id_, part in spec.components.items())
        digest = sha256("".join([spec.name, spec.credit, *texts]).encode()).hexdigest()
        facts = {"name": spec.name, "version": spec.version, "credit": spec.credit}
        library, _ = Library.objects.update_or_create(facts, organisation=None, key=spec.key)
        if library.digest == digest:
            continue
        library.components.all().delete()
        Component.objects.bulk_create(
            Component(library=library, **columns(f"{spec.key}:{id_}", part))
            for id_, part in spec.components.items()
        )
        library.digest = digest
        library.save()


def columns(reference: str, spec: ComponentSpec) -> dict[str, object]:
    return {
        "reference": reference,
        "words": f"{reference} {spec.name} {spec.group}".lower(),
        "complete": not spec.missing,
        "data": spec.model_dump(),
    }


def lookup_for(organisation: int) -> Lookup:
    def lookup(references: Collection[str]) -> Catalogue:
        own = Q(library__organisation=None) | Q(library__organisation=organisation)
        rows = Component.objects.filter(own)
        found = {row.reference: row.spec for row in rows.filter(reference__in=references)}
        # With one unknown, the message offers the nearest of all.
        return found if len(found) == len(references) else {r.reference: r.spec for r in rows}

    return lookup


def search(components: QuerySet[Component], query: str) -> QuerySet[Component]:
    """Those that have every word, in the singular or the plural; usable ones first."""
    for word in re.findall(r"[\w.:-]+", query.lower())[:8]:
        components = components.filter(words__contains=word.removesuffix("s") or word)
    return components.order_by("-complete", "reference")
