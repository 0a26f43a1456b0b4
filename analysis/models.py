from functools import cached_property
from typing import Any

from django.db import models
from django.db.models.signals import post_delete, post_save
from django.dispatch import receiver
from django.urls import reverse

from buildings.file.read import Checked, check
from buildings.library.spec import ComponentSpec
from buildings.models import Building
from eqloss_site.accounts.models import Action, Membership, Organisation, Restricted, User
from eqloss_site.figures import rate

from .engine import VERSION
from .results.options import KINDS, Aims, Earthquake, Lifetime, Options, collapse_chance


class Status(models.TextChoices):
    """queued → running → done or failed. A stale run is queued again, and any may be cancelled.

    A campus goes from running to pending while its buildings are assessed, and is then queued.
    """

    QUEUED = "queued", "Waiting"
    RUNNING = "running", "Running"
    PENDING = "pending", "Assessing its buildings"
    DONE = "done", "Done"
    FAILED = "failed", "Failed"
    CANCELLED = "cancelled", "Cancelled"


class Task(models.TextChoices):
    ASSESS = "assess", "Loss"
    OPTIMISE = "optimise", "Best plan"
    SUGGEST = "suggest", "Suggested measures"
    SUMMARISE = "summarise", "Portfolio figures"
    CAMPUS = "campus", "Campus plan"
    UNCERTAINTY = "uncertainty", "How sure the figures are"
    LIFE_CYCLE = "life_cycle", "Life-cycle cost"
    AFTERMATH = "aftermath", "After an earthquake"


NEWEST = "With the newest library versions"
ACTIVE = (Status.QUEUED, Status.RUNNING, Status.PENDING)


class Run(Restricted):
    """One assessment, with all that is needed to repeat it. This row is the truth of its state.

    To assess, `states` names the cases, null being the building as it is, and `result` holds one
    entry for each. `attempts` counts claims, so it also tells a worker that it has been replaced.
    A campus has no building; its `parts` summarise its buildings, and `document` is its stage.
    """

    building_path = "building"

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="runs")
    building = models.ForeignKey(Building, models.CASCADE, null=True, related_name="runs")
    parts = models.ManyToManyField("self", symmetrical=False, related_name="wholes")
    started_by = models.ForeignKey(User, models.SET_NULL, null=True)
    created = models.DateTimeField(auto_now_add=True)

    task = models.CharField(max_length=12, choices=Task, default=Task.ASSESS)
    options = models.JSONField()
    parameters = models.JSONField(default=dict)
    states = models.JSONField(default=list)
    document = models.JSONField(default=dict)
    components = models.JSONField(default=dict)
    direct_only = models.BooleanField(default=False, help_text="Made without the ILFs.")
    fingerprint = models.CharField(max_length=64)
    as_of = models.DateTimeField(null=True, help_text="When the building had last changed.")
    engine_version = models.CharField(max_length=20)

    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveIntegerField(default=0)
    stalls = models.PositiveIntegerField(default=0, help_text="How often its worker went quiet.")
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

    @classmethod
    def granted_by(cls, grants: models.QuerySet[Membership], action: Action) -> models.Q:
        """Figures that rest on ILFs need leave to see those. A campus is also its starter's."""
        found = super().granted_by(grants.filter(sees_indirect=True), action)
        found |= super().granted_by(grants, action) & models.Q(direct_only=True)
        own = models.Q(building=None, started_by__in=grants.values("user"))
        return found | own & models.Q(organisation__in=grants.values("organisation"))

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
        if self.task in (Task.UNCERTAINTY, Task.AFTERMATH):
            return self.get_task_display()
        what = next(iter(self.states), None) or self.get_task_display()
        what = f"Plan for {site}" if (site := self.parameters.get("site_name")) else what
        what = "Comparison of scenarios" if self.is_comparison else what
        what = "Effect of newer library versions" if self.is_trial else what
        if isinstance(asked, Earthquake):
            return f"{what}, in one earthquake with shaking of {asked.intensity:g}"
        return f"{what}, over {asked.years:g} years, discounted at {rate(asked.discount)}"

    @cached_property
    def asked(self) -> Options:
        return KINDS[self.options["kind"]].model_validate(self.options)

    @cached_property
    def aims(self) -> Aims:
        return Aims.model_validate(self.parameters.get("aims", {}))

    @cached_property
    def input(self) -> Checked:
        frozen = {key: ComponentSpec.model_validate(data) for key, data in self.components.items()}
        return check(self.document, lambda references: frozen)


class Standing(Restricted):
    """A building's line in the portfolio: its latest yearly figures, or why it has none."""

    organisation_path, building_path = "building__organisation", "building"

    building = models.OneToOneField(Building, models.CASCADE, related_name="standing")
    as_of = models.DateTimeField()
    engine_version = models.CharField(max_length=20, default="")
    total = models.FloatField(null=True)
    direct = models.FloatField(null=True)
    collapse_rate = models.FloatField(null=True)
    incomplete = models.BooleanField(default=False)
    failure = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Standing of {self.building_id}"

    @property
    def is_current(self) -> bool:
        return self.as_of == self.building.updated and self.engine_version == VERSION

    @property
    def collapse_chance(self) -> float | None:
        """Within the usual 50 years."""
        yearly = self.collapse_rate
        return None if yearly is None else collapse_chance(Lifetime(), yearly)


@receiver([post_save, post_delete], sender=Membership)
def _role_changed(instance: Membership, **signal: Any) -> None:
    """Their earlier plans may cover what they may no longer see."""
    plans = Run.objects.filter(building=None, organisation=instance.organisation_id)
    plans.filter(started_by=instance.user_id).update(started_by=None)
