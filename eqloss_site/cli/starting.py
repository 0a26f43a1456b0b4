"""What the commands that use the database do first."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError

from buildings.problems import InputError


@contextmanager
def database_ready() -> Iterator[None]:
    os.umask(0o077)
    try:
        django.setup()
        yield
    except ImproperlyConfigured as error:
        raise InputError(str(error)) from None
    except OperationalError as error:
        raise InputError(f"Cannot use the database: {error}\nCheck DATABASE_URL.") from None
