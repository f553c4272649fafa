"""`rotaweb backup`."""

from argparse import Namespace

from rotaweb.cli.installation import opened
from solver.errors import InputError


def run(options: Namespace) -> int:
    with opened(options):
        from rotaweb import backups

        path = options.file or backups.usual_path("backup")
        if path.is_dir():
            path /= backups.usual_path("backup").name
        if path.exists():
            raise InputError(f"{path} exists already, and a backup never replaces a file")
        if not path.parent.is_dir():
            raise InputError(f"there is no folder {path.parent}")
        backups.back_up(path)
    print(path)
    return 0
