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
# Illustrative goats, as a form on a phone gives them.
SURVEY = """start,end,deviceid,village,household,now/does,now/young_does,now/female_kids,now/male_kids,\
now/bucks,year/kiddings,year/born_alive,year/deaths/kids,year/deaths/does,year/sold_does,year/sold_young_bucks,\
year/bought_does,_uuid,_id
2026-05-04,2026-05-04,a,Hill,h1,16,5,4,4,2,14,18,4,2,2,5,0,uuid1,1
2026-05-04,2026-05-04,a,Hill,h2,25,8,6,6,2,20,25,9,3,3,9,2,uuid2,2
2026-05-04,2026-05-04,a,Hill,h3,9,3,3,2,1,7,9,2,0,1,3,0,uuid3,3
2026-05-05,2026-05-05,b,River,h4,12,4,3,3,1,10,12,4,1,2,4,0,uuid4,4
2026-05-05,2026-05-05,b,River,h5,20,5,4,4,2,15,19,6,3,4,7,1,uuid5,5
2026-05-05,2026-05-05,b,River,h6,9,3,2,2,1,8,9,2,1,1,3,0,uuid6,6
"""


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
