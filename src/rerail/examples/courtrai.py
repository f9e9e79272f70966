"""The throat of Courtrai (Kortrijk) station, and a peak hour in it.

How the track is joined follows the layout that Cappart and Schaus published as CSPLib problem 78.
The lengths are assumed, and the trains are invented.
"""

from rerail.railway import Layout, Scenario, Segment, Train
from rerail.railway.clock import parse_time
from rerail.railway.track_graph import Passage, SignalPost, TrackGraph

# Name: assumed length in metres, and where it is drawn.
_SEGMENTS = {
    "23D": (400, 0, 0), "MD": (600, 0, 1), "MXD": (600, 0, 2), "OD": (600, 0, 3),
    "OXD": (600, 0, 4), "25": (180, 1, 1), "26": (200, 2, 2), "27": (200, 3, 3),
    "28": (220, 4, 4), "12D": (300, 2, 0), "13": (180, 3, 1), "14": (200, 4, 2),
    "15": (200, 5, 3), "16": (180, 6, 4), "9D": (240, 6, 6), "7D": (400, 7, 1),
    "8D": (400, 7, 2), "EXD": (450, 7, 3), "ED": (450, 7, 4), "FD": (450, 7, 5),
    "GD": (400, 7, 6), "HD": (400, 7, 7), "ID": (400, 7, 8),
}  # fmt: skip

# The west side, the segment that is run through, the east side.
_PASSAGES = [
    ("23D MD", "25", "26"), ("MD", "25", "13"), ("25 MXD", "26", "27"), ("MXD", "26", "14"),
    ("26 OD", "27", "15 28"), ("27 OXD", "28", "16 9D"), ("25", "13", "7D"), ("12D", "13", "14"),
    ("26", "14", "8D"), ("13", "14", "15"), ("27 14", "15", "EXD 16"), ("15 28", "16", "ED FD"),
    ("28", "9D", "GD HD ID"),
]  # fmt: skip

# The segment on which a signal stands, and the one that it protects.
_SIGNALS = {
    "23D": "25", "MD": "25", "MXD": "26", "OD": "27", "OXD": "28", "12D": "13", "7D": "13",
    "8D": "14", "EXD": "15", "ED": "16", "FD": "16", "GD": "9D", "HD": "9D", "ID": "9D",
}  # fmt: skip

# Train, from, to, km/h, expected, due.
_PEAK_HOUR = """
    2317 MD  ED  40 7:31 7:33      5561 EXD MXD 40 7:31 7:34     47210 23D GD  15 7:30 7:40
    1908 FD  OD  40 7:32 7:34       732 OXD HD  40 7:33 7:35      4105 MXD 8D  30 7:34 7:37
    2340 ED  MD  40 7:35 7:37      5584 OD  EXD 40 7:35 7:38     48833 ID  MXD 15 7:40 7:50
     709 HD  OXD 40 7:42 7:44      1931 OD  FD  40 7:42 7:44      4128 7D  MD  30 7:43 7:45
    2318 MD  ED  40 7:44 7:46      5562 EXD MXD 40 7:44 7:47     90412 12D FD  20 7:52 7:58
     733 OXD ED  40 7:53 7:55      1909 FD  OD  40 7:54 7:56      4106 MXD EXD 30 7:54 7:57
   47255 GD  23D 15 8:01 8:11      2341 ED  MD  40 8:02 8:04      5585 OD  EXD 40 8:03 8:05
     710 HD  OXD 40 8:03 8:05      1932 MXD FD  40 8:04 8:07      4129 8D  MXD 30 8:20 8:23
"""


def layout() -> Layout:
    def names(short: str) -> list[str]:
        return [f"T_{name}" for name in short.split()]

    return TrackGraph(
        [Segment(f"T_{name}", length, (x, y)) for name, (length, x, y) in _SEGMENTS.items()],
        [Passage(names(west), f"T_{through}", names(east)) for west, through, east in _PASSAGES],
        [SignalPost(f"S_{at}", f"T_{at}", f"T_{towards}") for at, towards in _SIGNALS.items()],
    ).layout("courtrai")


def peak_hour() -> Scenario:
    rows = zip(*[iter(_PEAK_HOUR.split())] * 6, strict=True)
    trains = [
        Train(
            id=name,
            itinerary=f"IT_{origin}_{destination}",
            speed=int(speed),
            arrival=parse_time(arrival),
            due=parse_time(due),
        )
        for name, origin, destination, speed, arrival, due in rows
    ]
    return Scenario(layout(), sorted(trains, key=lambda train: train.arrival))
