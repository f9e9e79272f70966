"""Everything that rerail raises on purpose."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches

_Path = tuple[str | int, ...]


class RerailError(Exception):
    """The base of rerail's errors."""


class InputError(RerailError, ValueError):
    """Input that cannot be used: where, why, and what to do about it.

    `path` has the keys and indices that lead to the fault, from which a reader finds its line.
    """

    def __init__(
        self, cause: str, remedy: str = "", *, file: str = "", place: str = "", path: _Path = ()
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.place = place
        self.path = path

    def at(self, *, file: str = "", place: str = "", path: _Path = ()) -> "InputError":
        """The same error with its file or place filled in where it had none, and under `path`."""
        where = {"file": self.file or file, "place": self.place or place}
        return InputError(self.cause, self.remedy, **where, path=(*path, *self.path))

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        return f"{where}{': ' if where else ''}{self.cause}. {self.remedy}".strip()


class InputWarning(UserWarning):
    """A fault in a file that does not stop it from being read."""


class NoPlanError(RerailError):
    """No plan was found. If `proved`, none exists, and `trains` are enough to show it."""

    def __init__(self, message: str, proved: bool = False, trains: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.proved = proved
        self.trains = tuple(trains)


class InvalidPlanError(RerailError):
    """A plan breaks the rules. `faults` has one sentence for each breach."""

    def __init__(self, faults: Sequence[str]) -> None:
        super().__init__(tuple(faults))
        self.faults = tuple(faults)

    def __str__(self) -> str:
        more = f" (and {len(self.faults) - 1} more)" if len(self.faults) > 1 else ""
        return f"the plan is not valid: {self.faults[0]}{more}"


@contextmanager
def located(*, file: object = "", place: str = "", path: _Path = ()) -> Iterator[None]:
    """Names the file or the place in every `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise error.at(file=str(file), place=place, path=path) from None


def suggestion(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A remedy for an unknown name: the nearest known one, or a list of a few."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    typed = name[:100].lower()
    if near := get_close_matches(typed, by_lower_case, n=10):
        swapped = (it for it in near if sorted(it) == sorted(typed))
        return f"Did you mean {by_lower_case[next(swapped, near[0])]}?"
    if otherwise or not by_lower_case:
        return otherwise
    names = list(by_lower_case.values())
    return f"Use one of {', '.join(names[:8])}{', …' if len(names) > 8 else '.'}"


def listed(names: Sequence[str], most: int = 12) -> str:
    """Names as they stand in a sentence: "a, b and c"."""
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most} more"
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)
