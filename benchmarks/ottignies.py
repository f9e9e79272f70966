"""The Ottignies-Wavre instances, beside their authors' results."""

from argparse import ArgumentParser

from benchmarks.courtrai import minutes
from benchmarks.runs import DATA, Case, Runner, add_common_arguments, print_table

FOLDER = DATA / "ottignies-wavre"
LAYOUT = FOLDER / "ottignies-wavre-layout.txt"
# Minutes of delay after up to 180 s of CP Optimizer, from the authors' result files.
AUTHORS = {"5_30": 4, "10_30": 54, "20_60": 473, "30_60": 1103}


def instance(name: str, suffix: str = "json") -> str:
    return str(FOLDER / "instances" / f"ottignies-wavre_instance_homo_{name}_1.{suffix}")


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    add_common_arguments(parser, "ottignies")
    runner = Runner(parser.parse_args())
    rows = []
    for name, authors in AUTHORS.items():
        row: list[object] = [name, authors]
        for rules in ("published", "physical"):
            case = Case(
                f"{name}-{rules}", [instance(name), "--layout", str(LAYOUT), "--rules", rules]
            )
            row.append(minutes(runner.run(case, "auto", 5)))
        rows.append(row)
    print_table("Minutes", ["", "authors", "`published`, 5 s", "`physical`, 5 s"], rows)


if __name__ == "__main__":
    main()
