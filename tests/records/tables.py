"""Small typed tables of careers and parturitions."""

import numpy as np

from dynmod_qt.records.careers import Careers, Entry, Exit, Parturitions, day_numbers
from dynmod_qt.records.screening import screen

BORN, BOUGHT, THERE = Entry
DIED, SOLD, STAYED, LOST = Exit


def careers(*rows, **groups):
    """Rows of (animal, sex, birth, entry, exit, entry reason, exit reason)."""
    animal, sex, birth, entry, left, came, went = zip(*rows, strict=True) if rows else [()] * 7
    return Careers(
        np.array(animal, dtype=str),
        np.array(["FM".index(letter) for letter in sex], dtype=int),
        *map(day_numbers, (birth, entry, left)),
        np.array(came, dtype=int),
        np.array(went, dtype=int),
        {name: np.array(labels, dtype=str) for name, labels in groups.items()},
        np.arange(len(rows)) + 2,
    )


def parturitions(*rows):
    """Rows of (dam, date, kind, born alive, stillborn)."""
    dam, date, kind, alive, dead = zip(*rows, strict=True) if rows else [()] * 5
    return Parturitions(
        np.array(dam, dtype=str),
        day_numbers(date),
        np.array(kind, dtype=int),
        np.array(alive, dtype=float),
        np.array(dead, dtype=float),
        np.arange(len(rows)) + 2,
    )


def clean(*tables):
    screening = screen(*tables)
    assert not screening.rejections
    return screening.records


def five_careers():
    """Dates that give the Lexis table of Lesnoff (2005)."""
    lives = [
        ("F", "2002-02-06", "2002-09-13", DIED),
        ("F", "2002-08-08", "2004-03-14", DIED),
        ("M", "2002-05-27", "2004-09-13", DIED),
        ("F", "2002-08-08", "2005-12-31", STAYED),
        ("F", "2002-10-20", "2005-12-31", STAYED),
    ]
    return clean(
        careers(
            *((str(n), sex, born, born, left, BORN, why) for n, (sex, born, left, why) in enumerate(lives))
        )
    )
