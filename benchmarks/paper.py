"""The four experiments of Cappart and Schaus (2017), as studies on the Courtrai layout."""

import json
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from typing import Any

from benchmarks.runs import DATA, ROOT, print_table

TRAINS = (5, 10, 15, 20, 25, 30)
HORIZONS = (120, 60, 30)
CROWDED = TRAINS[2:]

# The paper's Table 2: mean, least and greatest improvement; of 100, improved and optimal.
TABLE_2 = {
    (120, 5): (22.08, -7.69, 100.00, 99, 97),
    (120, 10): (27.92, 5.13, 66.08, 100, 85),
    (120, 15): (29.27, 1.16, 58.549, 100, 28),
    (120, 20): (28.92, 10.26, 53.29, 100, 0),
    (120, 25): (28.45, 8.58, 48.37, 100, 0),
    (120, 30): (28.61, 14.35, 43.61, 100, 0),
    (60, 5): (23.65, 0.71, 100.00, 100, 96),
    (60, 10): (26.72, 3.96, 62.41, 100, 83),
    (60, 15): (28.99, 5.93, 51.29, 100, 17),
    (60, 20): (28.92, 8.25, 55.86, 100, 1),
    (60, 25): (28.89, 9.41, 53.67, 100, 0),
    (60, 30): (29.05, 7.89, 45.51, 100, 0),
    (30, 5): (24.06, 1.49, 100.00, 100, 94),
    (30, 10): (25.55, 3.12, 64.32, 100, 83),
    (30, 15): (28.41, 7.927, 51.61, 100, 14),
    (30, 20): (29.30, 6.63, 52.50, 100, 0),
    (30, 25): (29.59, 7.75, 53.38, 100, 0),
    (30, 30): (27.56, 8.72, 49.08, 100, 0),
}
# The paper's Table 3, for each number of trains: of 100, improved and optimal.
TABLE_3 = {
    120: ((100, 99), (98, 87), (100, 64), (100, 51), (100, 13), (100, 5)),
    60: ((100, 99), (99, 89), (100, 75), (100, 51), (100, 22), (100, 8)),
    30: ((100, 99), (99, 87), (100, 75), (100, 52), (100, 26), (100, 7)),
}

Cells = dict[tuple[int, int], dict[str, Any]]


def study(
    out: Path,
    limit: float,
    repeats: int,
    trains: Sequence[int] = TRAINS,
    horizons: Sequence[int] = HORIZONS,
    mixed: bool = False,
) -> Cells:
    """Studies with one limit share a folder, and so the scenarios that they have in common."""
    layout = DATA / "courtrai" / "courtrai_layout.txt"
    folder = out / f"{'mixed' if mixed else 'plain'}-{limit:g}s"
    options = f"--rules published --json -t {limit} --repeats {repeats} {'--mixed' * mixed}"
    options += f" --trains {','.join(map(str, trains))} --horizon {','.join(map(str, horizons))}"
    command = [sys.executable, "-m", "rerail", "study", "--layout", str(layout), "-o", str(folder)]
    cells = json.loads(subprocess.check_output([*command, *options.split()]))
    return {(cell["horizon_min"], cell["trains"]): cell for cell in cells}


def table_2(out: Path, repeats: int) -> None:
    cells, rows = study(out, 1, repeats), []
    for key, (mean, least, greatest, improved, optimal) in TABLE_2.items():
        it = cells[key]
        margin = it["improvement_percent_high"] - it["improvement_percent"]
        rows.append(
            [
                *key,
                f"{it['improvement_of_means_percent']:.1f} ({mean:.1f})",
                f"{it['improvement_percent']:.1f} ± {margin:.1f}",
                f"{it['least_improvement_percent']:.1f} ({least:.1f})",
                f"{it['greatest_improvement_percent']:.1f} ({greatest:.1f})",
                f"{_share([it], 'improved')} ({improved})",
                f"{_share([it], 'optimal')} ({optimal})",
            ]
        )
    headings = ["of the means", "mean", "least", "greatest", "improved", "optimal"]
    print_table("Table 2", ["horizon, min", "trains", *headings], rows)
    print(f"\nWorse than the best rule: {sum(it['worse'] for it in cells.values())}")


def table_3(out: Path, repeats: int) -> None:
    cells = study(out, 1, repeats, mixed=True)
    rows = [
        [
            horizon,
            trains,
            f"{_share([cells[horizon, trains]], 'better_than_hpfs')} ({improved})",
            f"{_share([cells[horizon, trains]], 'optimal')} ({optimal})",
        ]
        for horizon, published in TABLE_3.items()
        for trains, (improved, optimal) in zip(TRAINS, published, strict=True)
    ]
    print_table("Table 3", ["horizon, min", "trains", "improved", "optimal"], rows)
    print(f"\nWorse than the best rule: {sum(it['worse'] for it in cells.values())}")


def proofs(out: Path, repeats: int) -> None:
    rows = []
    for trains, count in ((5, repeats), (10, repeats), (15, max(1, repeats // 10))):
        row: list[object] = [trains, count * len(HORIZONS)]
        for mixed in (False, True):
            cells = study(out, 30, count, [trains], mixed=mixed)
            row.append(sum(it["optimal"] for it in cells.values()))
        rows.append(row)
    print_table("Proofs within 30 s", ["trains", "scenarios", "alike", "with categories"], rows)


def short(out: Path, repeats: int) -> None:
    rows = []
    for limit in (0.1, 1, 10):
        cells = study(out, limit, max(1, repeats // 20))
        crowded = [it for (_, trains), it in cells.items() if trains in CROWDED]
        worse = sum(it["worse"] for it in cells.values())
        every = list(cells.values())
        rows.append([limit, worse, _share(every, "improved"), _mean(every), _mean(crowded)])
    headings = ["seconds", "worse", "improved", "mean improvement", "with 15 trains or more"]
    print_table("Very short decision time", headings, rows)


def long(out: Path, repeats: int) -> None:
    rows = []
    for limit in (1, 10, 180):
        cells = study(out, limit, max(1, repeats // 50), CROWDED, [60])
        each = [_mean([cells[60, trains]]) for trains in CROWDED]
        rows.append([limit, *each, _mean(list(cells.values()))])
    headings = ["seconds", *(f"{trains} trains" for trains in CROWDED), "all"]
    print_table("Longer decision time", headings, rows)


def _share(cells: Sequence[dict[str, Any]], key: str) -> str:
    return f"{100 * sum(it[key] for it in cells) / sum(it['scenarios'] for it in cells):.0f}"


def _mean(cells: Sequence[dict[str, Any]]) -> str:
    return f"{fmean(it['improvement_percent'] for it in cells):.2f}"


def main() -> None:
    experiments = {it.__name__: it for it in (table_2, table_3, proofs, short, long)}
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(experiments)}; else all")
    parser.add_argument("--repeats", type=int, default=100, help="for each cell of the tables")
    parser.add_argument("--out", type=Path, default=ROOT / "benchmarks" / "results" / "paper")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - experiments.keys():
        parser.error(f"there is no experiment {unknown.pop()}")
    for name in arguments.names or experiments:
        experiments[name](arguments.out, arguments.repeats)


if __name__ == "__main__":
    main()
