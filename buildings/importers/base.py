"""What every import does: read, preview with all problems at once, then apply all or nothing."""

from typing import Any, ClassVar

from eqloss_site.accounts.models import Action, Restricted
from eqloss_site.charts import Chart

from ..models import Upload
from ..problems import InputError
from ..tables.reading import Reading
from ..tables.source import Source


class Importer:
    """`target` is the row that the file is imported into, of the class `model`."""

    kind: ClassVar[str]
    model: ClassVar[type[Restricted]]
    action: ClassVar[Action] = "edit"
    title: ClassVar[str]

    def __init__(self, target: Any, upload: Upload) -> None:
        self.target, self.upload = target, upload
        self.reading = Reading(dict(upload.answers))
        self.found: Any = None
        try:
            self.found = self.read(Source(bytes(upload.content), self.reading))
        except InputError as error:
            self.reading.problems += error.problems

    def read(self, source: Source) -> Any:
        """Writes nothing. Problems, questions and notices go to `self.reading`."""
        raise NotImplementedError

    def preview(self) -> dict[str, Any]:
        """Context for the template `imports/KIND.html`, once something has been `found`."""
        return {}

    def charts(self) -> list[Chart]:
        return []

    def apply(self) -> str:
        """Runs in a transaction, only when the reading is ready. Returns what to tell the user."""
        raise NotImplementedError

    def destination(self) -> str:
        """Where to go once the import is applied or cancelled."""
        return self.target.get_absolute_url()
