"""Small tables of herds with illustrative rates."""

import csv
import io

from dynmod_qt.model.herd import GROUPS


def by_group(name, *values):
    return {f"{name}.{group}": value for group, value in zip(GROUPS, values, strict=True)}


CATTLE = {
    "village": "Thiès",
    "size": 50,
    "parturition": 0.5,
    "prolificacy": 1,
    "female_at_birth": 0.5,
    **by_group("duration_months", 12, 36, 132, 12, 36, 72),
    **by_group("death", 0.13, 0.05, 0.03, 0.13, 0.05, 0.03),
    **by_group("offtake", 0, 0.05, 0.05, 0.05, 0.25, 0.15),
}
DAYS = (365, 1095, 4015, 365, 1095, 2190)
GLEAM_HERDS = (
    "herd_id\tparturition_rate\tlitter_size\tbirth_fraction_female\therd_size_total\n"
    "7\t0.5\t1\t0.5\t50\n8\t0.5\t1\t0.5\t2e+05\n"
)


def gleam_cohorts(*herds):
    rows = [
        f"{herd}\t{group}\t{days}\t{CATTLE[f'offtake.{group}']}\t{CATTLE[f'death.{group}']}\n"
        for herd in herds
        for group, days in sorted(zip(GROUPS, DAYS, strict=True))
    ]
    return "herd_id\tcohort_short\tcohort_duration_days\tofftake_rate\tdeath_rate\n" + "".join(rows)


def without(herd, *keys):
    return {key: value for key, value in herd.items() if key not in keys}


def as_text(*herds, separator=","):
    text = io.StringIO()
    headers = list(dict.fromkeys(key for herd in herds for key in herd))
    writer = csv.DictWriter(text, headers, delimiter=separator, lineterminator="\n")
    writer.writeheader()
    writer.writerows(herds)
    return text.getvalue()


def read_csv(path, separator=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=separator))
