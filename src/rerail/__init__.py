"""Reschedules railway traffic in real time.

    plan = rerail.solve(rerail.read(path), time_limit=5)

The names listed here are the public interface. Other modules may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rerail.api import *  # noqa: F403


# The command line must answer --help at once, so nothing is imported until it is needed.
def __getattr__(name: str) -> object:
    if name == "__version__":
        return import_module("importlib.metadata").version("rerail")
    # `from rerail import cli` asks here first, and must not pay for the whole interface.
    if name != "cli" and (name == "__all__" or name in import_module("rerail.api").__all__):
        return getattr(import_module("rerail.api"), name)
    raise AttributeError(f"module 'rerail' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(import_module("rerail.api").__all__)
