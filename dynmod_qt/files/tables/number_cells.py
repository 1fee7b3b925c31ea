"""A column of numbers, read first as far as each cell allows and then with its decimal mark."""

import math
import re
from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from dynmod_qt.files.tables.cell_text import cell_text, means_no_value
from dynmod_qt.files.tables.cells import Cell, Percent
from dynmod_qt.model.arrays import Array, Mask
from dynmod_qt.text.numbers import read_with_mark

MARKS = {"point": ".", "comma": ","}
_PLAIN_SIGNS = b"0123456789+-eE\n"
_SIMPLE = re.compile(r"-?\d{1,15}(?:([.,])(\d+))?", re.ASCII)
_LIKE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_LONGEST_NUMBER = 100


class Form(IntEnum):
    EMPTY = 0
    PLAIN = 1
    PERCENT_SIGN = 2  # the number is as typed: 12 for 12 %
    PERCENT_FORMAT = 3  # the number is the fraction
    NO_VALUE = 4  # NA or a dash
    NOT_A_NUMBER = 5


def plain_numbers(cells: Sequence[Cell]) -> tuple[Array, str] | None:
    """The quick way for text that is all bare numbers or empty: the numbers and their decimal mark."""
    try:
        text = "\n".join(cells)  # type: ignore[arg-type]
    except TypeError:
        return None
    mark = "," if "," in text else "." if "." in text else ""
    if not text.isascii() or text.encode().translate(None, _PLAIN_SIGNS + mark.encode()):
        return None
    texts: Sequence[str] = text.replace(",", ".").split("\n") if mark == "," else cells  # type: ignore[assignment]
    if "" in texts:
        texts = [entry or "nan" for entry in texts]
    try:
        numbers = np.fromiter(map(float, texts), float, len(texts))
    except ValueError:
        return None
    return None if len(texts) != len(cells) or np.isinf(numbers).any() else (numbers, mark)


def read_cell(cell: Cell) -> tuple[float, Form, str, bool]:
    """The number, its form, its decimal mark, and whether that mark could separate thousands instead."""
    if isinstance(cell, float) and math.isfinite(cell):
        return cell, Form.PERCENT_FORMAT if isinstance(cell, Percent) else Form.PLAIN, "", False
    text = cell_text(cell).removeprefix("'")
    if not text or means_no_value(text):
        return math.nan, Form.NO_VALUE if text else Form.EMPTY, "", False
    form = Form.PERCENT_SIGN if text.endswith("%") else Form.PLAIN
    text = text.removesuffix("%").rstrip()
    if isinstance(cell, str) and len(text) <= _LONGEST_NUMBER:
        if simple := _SIMPLE.fullmatch(text):
            doubtful = len(simple[2] or "") == 3 and bool(_LIKE_THOUSANDS.fullmatch(text))
            return float(text.replace(",", ".")), form, simple[1] or "", doubtful
        with_point, with_comma = read_with_mark(text, "."), read_with_mark(text, ",")
        if with_point is not None and with_comma is not None:
            if with_point == with_comma:
                return with_point, form, "", False
            return (with_point, form, ".", True) if "." in text else (with_comma, form, ",", True)
        if with_point is not None:
            return with_point, form, ".", False
        if with_comma is not None:
            return with_comma, form, ",", False
    return math.nan, Form.NOT_A_NUMBER, "", False


class NumberCells:
    """Takes a column block by block; `finish` then gives its `numbers` and their `forms`."""

    def __init__(self) -> None:
        self.marks: set[str] = set()
        """The decimal marks of the cells that can be read in one way only."""
        self.doubtful_example = ""
        self.not_numbers: dict[int, Cell] = {}
        self.numbers: Array = np.empty(0)
        self.forms: NDArray[np.uint8] = np.empty(0, np.uint8)
        # Growing in place needs half the memory of joining the blocks at the end.
        self._number_bytes, self._form_bytes, self._mark_bytes = bytearray(), bytearray(), bytearray()
        self._doubtful_marks = np.empty(0, np.uint8)
        self._count = 0

    def add(self, cells: Sequence[Cell]) -> None:
        doubtful = np.zeros(len(cells), np.uint8)
        if plain := plain_numbers(cells):
            numbers, mark = plain
            forms = (~np.isnan(numbers)).astype(np.uint8)
            if mark:
                self._note_mark(cells, numbers, mark, doubtful)  # type: ignore[arg-type]
        else:
            known = {cell: read_cell(cell) for cell in set(cells) if isinstance(cell, str)}
            read = [known[cell] if isinstance(cell, str) else read_cell(cell) for cell in cells]
            numbers = np.array([number for number, _form, _mark, _in_doubt in read], float)
            forms = np.array([form for _number, form, _mark, _in_doubt in read], np.uint8)
            self.marks |= {mark for _number, _form, mark, in_doubt in known.values() if mark and not in_doubt}
            doubtful[:] = [ord(mark) if in_doubt else 0 for _number, _form, mark, in_doubt in read]
            for index in np.flatnonzero(forms == Form.NOT_A_NUMBER).tolist():
                self.not_numbers[self._count + index] = cells[index]
        if not self.doubtful_example and doubtful.any():
            self.doubtful_example = cell_text(cells[int(doubtful.argmax())])
        self._number_bytes.extend(numbers.data)
        self._form_bytes.extend(forms.data)
        self._mark_bytes.extend(doubtful.data)
        self._count += len(cells)

    def _note_mark(
        self, texts: Sequence[str], numbers: Array, mark: str, doubtful: NDArray[np.uint8]
    ) -> None:
        sized = np.flatnonzero((abs(numbers) >= 1) & (abs(numbers) < 1000)).tolist()
        in_doubt = [i for i in sized if texts[i][-4:-3] == mark and _LIKE_THOUSANDS.fullmatch(texts[i])]
        doubtful[in_doubt] = ord(mark)
        if mark not in self.marks and "".join(texts).count(mark) > len(in_doubt):
            self.marks.add(mark)

    def finish(self) -> None:
        self.numbers = np.frombuffer(self._number_bytes, float)
        self.forms = np.frombuffer(self._form_bytes, np.uint8)
        self._doubtful_marks = np.frombuffer(self._mark_bytes, np.uint8)

    def settle_mark(self, mark: str) -> None:
        """Where a cell could be read in two ways, any other mark separates thousands."""
        grouped = (self._doubtful_marks != 0) & (self._doubtful_marks != ord(mark))
        self.numbers[grouped] = np.round(self.numbers[grouped] * 1000)

    def having(self, form: Form) -> Mask:
        return self.forms == form.value


def hundredth(numbers: Array) -> Array:
    """numbers / 100 without binary noise, so that 1.1 % is 0.011."""
    scaled = np.round(np.clip(numbers, -1e5, 1e5) * 1e10)
    return np.where(scaled / 1e10 == numbers, scaled / 1e12, numbers / 100)
