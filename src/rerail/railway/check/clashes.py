"""Finds where blockings overlap, and makes one incident of each encounter."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Literal

from rerail.railway.check.trace import Blocking

# Clashes of the same trains that are no more seconds apart than this are one incident.
_SAME_INCIDENT = 120

Periods = Mapping[str, Sequence[tuple[int, int]]]


@dataclass(frozen=True, slots=True)
class Conflict:
    """Two trains need the same track, a train needs closed track, or a connection is missed.

    `places` are in the order in which the trouble reaches them, from `start` to `end`.
    """

    kind: Literal["trains", "closure", "connection"]
    trains: tuple[str, ...]
    places: tuple[str, ...]
    start: int
    end: int


def find_conflicts(
    blockings: Iterable[Blocking], closures: Periods, stock: Mapping[str, int]
) -> list[Conflict]:
    """Trains of the same `stock` are one vehicle, and so never in each other's way.

    What is settled is a fact and no conflict: a train keeps the track that it has.
    """
    by_element = defaultdict(list)
    for blocking in blockings:
        by_element[blocking.element].append(blocking)
    clashes = []
    handovers = []
    for element, on_element in by_element.items():
        current: list[Blocking] = []
        for later in sorted(on_element, key=lambda blocking: (blocking.start, blocking.end)):
            current = [earlier for earlier in current if earlier.end >= later.start]
            if any(it.settled and stock[it.train] == stock[later.train] for it in current):
                later = later._replace(settled=True)  # noqa: PLW2901
            for earlier in current:
                if stock[earlier.train] == stock[later.train] or (
                    earlier.settled and later.settled
                ):
                    continue
                if earlier.end > later.start:
                    period = later.start, min(earlier.end, later.end)
                    clashes.append(
                        Conflict("trains", (earlier.train, later.train), (element,), *period)
                    )
                elif earlier.freed_with is not None and earlier.start < later.end:
                    handovers.append((earlier, later))
            current.append(later)
            for start, end in () if later.settled else closures.get(element, ()):
                if later.start < end and start < later.end:
                    period = max(start, later.start), min(end, later.end)
                    clashes.append(Conflict("closure", (later.train,), (element,), *period))
    return _merged([*clashes, *_exchanges(handovers)])


def _exchanges(handovers: Sequence[tuple[Blocking, Blocking]]) -> Iterator[Conflict]:
    """Trains pass through each other if each takes what the next leaves at that instant."""
    by_time = defaultdict(list)
    for earlier, later in handovers:
        by_time[later.start].append((earlier, later))
    for time, at_once in by_time.items():
        waits_for: dict[tuple[str, int], set[tuple[str, int]]] = defaultdict(set)
        for earlier, later in at_once if len(at_once) > 1 else ():
            waits_for[later.train, later.taken_with].add((earlier.train, earlier.freed_with or 0))
        events = sorted({*waits_for, *(event for each in waits_for.values() for event in each)})
        for first, second in pairwise(events):
            if first[0] == second[0]:
                waits_for[second].add(first)
        try:
            TopologicalSorter(waits_for).prepare()
        except CycleError as error:
            trains = tuple(sorted({train for train, _ in error.args[1]}))
            places = sorted({later.element for _, later in at_once if later.train in trains})
            yield Conflict("trains", trains, tuple(places), time, time)


def _merged(clashes: Iterable[Conflict]) -> list[Conflict]:
    incidents: list[Conflict] = []
    latest: dict[frozenset[str], int] = {}
    for clash in sorted(clashes, key=lambda clash: (clash.start, clash.end)):
        index = latest.get(frozenset(clash.trains))
        if index is None or clash.start > incidents[index].end + _SAME_INCIDENT:
            latest[frozenset(clash.trains)] = len(incidents)
            incidents.append(clash)
        else:
            old = incidents[index]
            places = tuple(dict.fromkeys(old.places + clash.places))
            incidents[index] = Conflict(
                old.kind, old.trains, places, old.start, max(old.end, clash.end)
            )
    return incidents
