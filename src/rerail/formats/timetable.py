"""What every reader of a timetable gives."""

from collections.abc import Sequence
from dataclasses import dataclass

from rerail.core import InputError
from rerail.railway import Train


@dataclass(frozen=True, slots=True)
class Timetable:
    """`places` says where in the file each train stands: once, or once for each stop."""

    file: str
    trains: Sequence[Train]
    places: Sequence[Sequence[str]]

    def locate(self, error: InputError) -> InputError:
        """Names the place of an error about one of these trains, which come first in a scenario."""
        key, train, *rest = (*error.path, None, None)
        if key != "trains" or not isinstance(train, int):
            return error
        if train >= len(self.trains):
            path = ("trains", train - len(self.trains), *error.path[2:])
            return InputError(error.cause, error.remedy, path=path)
        stop = rest[1] if rest[0] == "stops" and isinstance(rest[1], int) else 0
        places = self.places[train]
        return error.at(file=self.file, place=places[min(stop, len(places) - 1)])
