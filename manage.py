#!/usr/bin/env python3
"""Django's command line. Run it with the Python in .venv, which ./run makes."""

import os
import sys

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "eqloss_site.settings")
    try:
        from django.core.management import execute_from_command_line
    except ImportError:
        sys.exit("Django is not installed here. Use `./run manage …` or `.venv/bin/python`.")
    execute_from_command_line(sys.argv)
