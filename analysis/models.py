from functools import cached_property

from django.db import models
from django.urls import reverse

from buildings.file.read import Checked, check
from buildings.library.spec import ComponentSpec
from buildings.models import Building
from eqloss_site.accounts.models import Restricted, User

from .results.options import KINDS, Earthquake, Options


class Status(models.TextChoices):
    """queued → running → done or failed. A stale run is queued again; either may be cancelled."""

    QUEUED = "queued", "Waiting"
    RUNNING = "running", "Running"
    DONE = "done", "Done"
    FAILED = "failed", "Failed"
    CANCELLED = "cancelled", "Cancelled"


NEWEST = "With the newest library versions"
ACTIVE = (Status.QUEUED, Status.RUNNING)


class Run(Restricted):
    """One assessment, with all that is needed to repeat it. This row is the truth of its state.

    `states` names the cases to assess, null being the building as it is, and `result` holds one
    entry for each. `attempts` counts claims, so it also tells a worker that it has been replaced.
    """

    organisation_path = "building__organisation"

    building = models.ForeignKey(Building, models.CASCADE, related_name="runs")
    started_by = models.ForeignKey(User, models.SET_NULL, null=True)
    created = models.DateTimeField(auto_now_add=True)

    options = models.JSONField()
    states = models.JSONField()
    document = models.JSONField()
    components = models.JSONField()
    fingerprint = models.CharField(max_length=64)
    engine_version = models.CharField(max_length=20)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveIntegerField(default=0)
    heartbeat = models.DateTimeField(help_text="When it was last queued, or a worker last spoke.")
    finished = models.DateTimeField(null=True)
    failure = models.TextField(blank=True)
    result = models.JSONField(null=True)

    BULKY = ("document", "components", "result")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Run {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def is_active(self) -> bool:
        return self.status in ACTIVE

    @property
    def is_comparison(self) -> bool:
        return len(self.states) > 1

    @property
    def is_trial(self) -> bool:
        return self.states == [None, NEWEST]

    @property
    def title(self) -> str:
        asked = self.asked
        what = "Comparison of scenarios" if self.is_comparison else self.states[0] or "Loss"
        what = "Effect of newer library versions" if self.is_trial else what
        if isinstance(asked, Earthquake):
            return f"{what}, in one earthquake of {asked.intensity:g}"
        return f"{what}, over {asked.years:g} years at {100 * asked.discount:g}%"

    @cached_property
    def asked(self) -> Options:
        return KINDS[self.options["kind"]].model_validate(self.options)

    @cached_property
    def input(self) -> Checked:
        frozen = {key: ComponentSpec.model_validate(data) for key, data in self.components.items()}
        return check(self.document, lambda references: frozen)
