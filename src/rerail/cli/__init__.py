"""The command line: one module for each command. Each imports what it needs only when it runs."""

import time

# A time limit counts for the whole command, so its clock starts before anything is imported.
STARTED = time.monotonic()


def main() -> None:
    from rerail.cli.app import run

    run()
