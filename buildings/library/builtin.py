"""The read-only libraries that come with the application. They need no database."""

from collections.abc import Collection
from functools import cache

from . import p58, van_nuys
from .spec import Catalogue, LibrarySpec


@cache
def libraries() -> tuple[LibrarySpec, ...]:
    return p58.load(), van_nuys.load()


@cache
def catalogue() -> Catalogue:
    return {
        f"{library.key}:{id_}": component
        for library in libraries()
        for id_, component in library.components.items()
    }


def lookup(references: Collection[str]) -> Catalogue:
    return catalogue() if references else {}
