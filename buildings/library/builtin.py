"""The read-only libraries that come with the application. They need no database."""

from collections.abc import Collection
from functools import cache

from . import hazus, liu, p58, van_nuys
from .spec import Catalogue, LibrarySpec

_LOADERS = {"fema-p58": p58.load, "hazus": hazus.load, "van-nuys": van_nuys.load, "liu": liu.load}
KEYS = tuple(_LOADERS)


@cache
def library(key: str) -> LibrarySpec:
    return _LOADERS[key]()


def libraries() -> list[LibrarySpec]:
    return [library(key) for key in KEYS]


@cache
def _catalogue(keys: tuple[str, ...]) -> Catalogue:
    return {f"{key}:{id_}": part for key in keys for id_, part in library(key).components.items()}


def catalogue() -> Catalogue:
    return _catalogue(KEYS)


def lookup(references: Collection[str]) -> Catalogue:
    """Loads only the libraries named, unless a name is unknown and a near one is to be offered."""
    named = {reference.partition(":")[0] for reference in references}
    return _catalogue(tuple(sorted(named))) if named <= set(KEYS) else catalogue()
