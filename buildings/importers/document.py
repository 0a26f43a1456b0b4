"""Imports that change one building's file."""

from typing import Any

from django.urls import reverse

from eqloss_site.charts import Chart
from eqloss_site.figures import counted

from .. import store
from ..definitions import Definitions, catalogue_of
from ..demands import merge as demands
from ..demands.charts import fit_charts, fit_table
from ..demands.reader import read_results
from ..draft import Draft
from ..export import document_of
from ..inventory.merge import merge
from ..inventory.reader import read_inventory
from ..models import Building
from ..problems import InputError, Problem
from ..tables.source import Source
from .base import Importer

MOST_SHOWN = 200


class DocumentImporter(Importer):
    """The preview makes the very edit that the import will, on a copy, and checks the result."""

    model = Building

    def parse(self, source: Source) -> Any:
        raise NotImplementedError

    def edit(self, draft: Draft, found: Any) -> str:
        """Returns what to tell the user."""
        raise NotImplementedError

    def located(self, problem: Problem, draft: Draft, found: Any) -> Problem:
        return problem

    def read(self, source: Source) -> Any:
        found = self.parse(source)
        if found is not None:
            definitions = Definitions(self.target.organisation_id)
            self.draft = Draft(document_of(self.target, definitions))
            self.outcome = self.edit(self.draft, found)
            try:
                store.validate(self.draft.document, definitions)
            except InputError as error:
                located = (self.located(problem, self.draft, found) for problem in error.problems)
                self.reading.problems += list(dict.fromkeys(located))[:MOST_SHOWN]
        return found

    def apply(self) -> str:
        with store.editing(self.target, self.upload.sender) as draft:
            return f"Imported: {self.edit(draft, self.found)}"


class InventoryImporter(DocumentImporter):
    kind, title = "inventory", "Import elements"

    def parse(self, source: Source) -> Any:
        return read_inventory(source, self.reading, catalogue_of(self.target), self.target.storeys)

    def edit(self, draft: Draft, found: Any) -> str:
        new, updated = merge(draft, found.entries, self.reading)
        return f"{counted(new, 'new element')}, and {updated:,} updated."

    def located(self, problem: Problem, draft: Draft, found: Any) -> Problem:
        if problem.path[2:3] == ("elements",):
            name = draft.document["subsystems"][problem.path[1]]["elements"][problem.path[3]][
                "name"
            ]
            for entry in found.entries:
                if entry.element["name"] == name:
                    return Problem(
                        problem.message, place=f"Row {entry.rows[0]}, {problem.path[-1]}"
                    )
        return problem

    def preview(self) -> dict[str, Any]:
        entries = self.found.entries
        return {
            "entries": entries[:MOST_SHOWN],
            "count": len(entries),
            "gaps": self.found.gaps(),
            "outcome": self.outcome,
        }

    def destination(self) -> str:
        return reverse("inventory", args=[self.target.pk])


class ResponseImporter(DocumentImporter):
    kind, title = "response", "Import analysis results"

    def parse(self, source: Source) -> Any:
        return read_results(source, self.reading)

    def edit(self, draft: Draft, found: Any) -> str:
        demands.merge(draft.document, found, self.reading)
        return (
            f"{counted(len(found.demands), 'demand')} at "
            f"{counted(len(found.stripes), 'level')} of shaking."
        )

    def preview(self) -> dict[str, Any]:
        return {} if self.reading.problems else fit_table(self.draft.document["response"])

    def charts(self) -> list[Chart]:
        return (
            []
            if self.reading.problems
            else fit_charts(self.draft.document["response"], self.found.measure)
        )
