"""Small tables of field records, in the layouts that users have."""

import csv

# Figures from Lesnoff (2005).
LAMBS = "group,n,years_at_risk,deaths,offtakes\nCTRL,387,265.150,106,140\nTREATED,310,220.706,50,115\n"
FLOCK = """animal,herd,sex,birth,entry,exit,exit_reason
e1,north,F,2018-03-01,2021-01-01,2022-12-31,end of survey
e2,north,F,2019-05-10,2021-01-01,2022-02-01,death
r1,south,M,2019-02-01,2021-01-01,2021-07-20,sale
l1,south,F,2021-04-01,2021-04-01,2022-12-31,end of survey
"""
IMPOSSIBLE = """x1,north,F,2021-06-01,2021-06-01,2021-05-01,death
e1,north,F,2020-01-01,2021-01-01,2021-03-01,death
x2,north,F,soon,2021-01-01,2021-03-01,death
x3,north,F,2020-01-01,2021-01-01,2021-03-01,eaten
"""
LAMBINGS = "dam,date,born_alive,stillborn\ne1,2021-04-01,1,1\ne2,2021-09-15,2,\ne1,2022-03-01,1,0\n"
IMPOSSIBLE_LAMBINGS = "r1,2021-05-01,1,0\nghost,2021-05-01,1,0\nx2,2021-02-01,1,0\n"


def written(folder, name, text, encoding="utf-8"):
    (folder / name).write_text(text, encoding)
    return folder / name


def written_rows(folder, name, rows, headers=None):
    """A study's table as a file, with `headers` in place of some keys."""
    with (folder / name).open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([(headers or {}).get(key, key) for key in rows[0]])
        writer.writerows(row.values() for row in rows)
    return folder / name
