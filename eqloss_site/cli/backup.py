"""`eqloss backup`."""

from argparse import Namespace

from .starting import database_ready


def run(arguments: Namespace) -> int:
    with database_ready():
        from ..backups import back_up

        print(f"Wrote {back_up(arguments.file):,} rows to {arguments.file}. Keep it confidential.")
    return 0
