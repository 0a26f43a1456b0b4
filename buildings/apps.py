from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate


def _load_libraries(**signal: Any) -> None:
    from .library.stored import load_builtin

    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes("buildings")):
        load_builtin()


class BuildingsConfig(AppConfig):
    name = "buildings"

    def ready(self) -> None:
        from . import changes  # noqa: F401

        post_migrate.connect(_load_libraries, sender=self)
