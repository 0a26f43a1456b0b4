"""`eqloss restore`."""

from argparse import Namespace

from .starting import database_ready


def run(arguments: Namespace) -> int:
    with database_ready():
        from ..backups import restore

        print(
            f"Restored {restore(arguments.file, arguments.replace):,} rows. Everyone must sign in "
            "again."
        )
    return 0
