"""Imports into an organisation's own library. Whatever they bring arrives as drafts."""

from typing import Any

from eqloss_site.charts import Chart
from eqloss_site.figures import counted

from ..library import versions
from ..library.charts import observation_charts
from ..library.exchange import identifier, read_library
from ..library.fitting import read_observations
from ..models import Library
from ..tables.source import Source
from .base import Importer

MOST_SHOWN = 100


class LibraryImporter(Importer):
    kind, model, action, title = "library", Library, "administer", "Import components"

    def read(self, source: Source) -> Any:
        self.known = versions.latest_specs(self.target)
        return read_library(source, self.reading, self.known)

    def _change(self, id_: str) -> str:
        if id_ not in self.known:
            return "new"
        return "same" if self.known[id_] == self.found[id_] else "changed"

    def preview(self) -> dict[str, Any]:
        rows = [(id_, spec, self._change(id_)) for id_, spec in self.found.items()]
        return {"rows": rows[:MOST_SHOWN], "count": len(rows)}

    def apply(self) -> str:
        changed = [id_ for id_ in self.found if self._change(id_) != "same"]
        for id_ in changed:
            versions.save_draft(self.target, id_, self.found[id_], self.upload.sender)
        return (
            f"Imported {counted(len(changed), 'draft')}; {len(self.found) - len(changed):,} "
            "were unchanged. Publish them to put them to use."
        )


class ObservationsImporter(Importer):
    kind = "observations"
    model = Library
    action = "administer"
    title = "Fit a curve to observations"
    saved: str | None = None

    def read(self, source: Source) -> Any:
        return read_observations(source, self.reading)

    def preview(self) -> dict[str, Any]:
        return {"fit": self.found, "spec": self.found.spec}

    def charts(self) -> list[Chart]:
        return observation_charts(self.found.spec, self.found.demands, self.found.observed)

    def apply(self) -> str:
        id_ = versions.unused_identifier(self.target, identifier(self.found.spec.name.lower()))
        self.saved = versions.save_draft(
            self.target, id_, self.found.spec, self.upload.sender
        ).get_absolute_url()
        return "Saved the fit as a draft."

    def destination(self) -> str:
        return self.saved or super().destination()
