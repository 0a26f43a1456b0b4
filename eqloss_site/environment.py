"""Reads the installation's configuration from environment variables."""

import os
import re
import secrets
import tempfile
from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

PACKAGE = Path(__file__).resolve().parent
# A wheel carries its templates and static files inside the package.
INSTALLED = (PACKAGE / "templates").is_dir()
ROOT = PACKAGE if INSTALLED else PACKAGE.parent


def flag(name: str) -> bool:
    value = os.environ.get(name, "").lower()
    if value not in ("", "0", "1", "false", "true"):
        raise ImproperlyConfigured(f"{name} must be 1 or 0.")
    return value in ("1", "true")


def data_folder() -> Path:
    default = Path.home() / ".local" / "share" / "eqloss" if INSTALLED else ROOT / "data"
    folder = Path(os.environ.get("EQLOSS_DATA") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        hint = "Set EQLOSS_DATA to a folder that you can write to."
        raise ImproperlyConfigured(f"Cannot use {folder}: {error.strerror}. {hint}") from None
    return folder


def secret_key(folder: Path) -> str:
    if key := os.environ.get("SECRET_KEY"):
        return key
    path = folder / "secret_key"
    if not path.exists():
        # Linking fails if another process was first, so all of them end up with one whole key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text().strip()
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    if url := os.environ.get("DATABASE_URL"):
        if not url.startswith(("postgres://", "postgresql://")):
            raise ImproperlyConfigured(
                "DATABASE_URL must look like postgresql://user:password@host:5432/name. "
                "Leave it unset to use SQLite."
            )
        return dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "eqloss.sqlite3",
        # The web server and the worker both write: readers never wait, and writers queue.
        "OPTIONS": {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
        },
    }


def redis_url() -> str:
    url = os.environ.get("REDIS_URL", "")
    if url and not url.startswith(("redis://", "rediss://")):
        raise ImproperlyConfigured(
            "REDIS_URL must look like redis://host:6379/0. Leave it unset to do without Redis."
        )
    return url


def public_url() -> str:
    url = os.environ.get("EQLOSS_URL", "").rstrip("/")
    if url and not re.fullmatch(r"https://[\w.-]+(:\d+)?", url):
        raise ImproperlyConfigured(
            "EQLOSS_URL must look like https://eqloss.example.org, with no path."
        )
    return url
