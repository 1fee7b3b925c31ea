"""The zipped XML of xlsx and ods files, read as a stream and within limits."""

from collections.abc import Callable
from functools import lru_cache
from io import BytesIO
from xml.parsers import expat
from zipfile import ZipFile

from dynmod_qt.errors import InputError
from dynmod_qt.progress import Progress
from dynmod_qt.text.language import _

MOST_UNPACKED_MEGABYTES = 500
MOST_NESTING = 100
_MOST_ELEMENTS_KEPT = 1_000_000
_CHUNK = 1 << 20

Attributes = dict[str, str]


@lru_cache(maxsize=1000)
def local_name(name: str) -> str:
    return name.rpartition(":")[2]


class Package:
    def __init__(self, content: bytes, progress: Progress) -> None:
        self._archive = ZipFile(BytesIO(content))
        self._parts = {part.filename.lower().replace("\\", "/"): part for part in self._archive.infolist()}
        self._size = sum(part.file_size for part in self._parts.values())
        self._done = 0
        self._progress = progress
        self._check_size(self._size)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] = lambda tag: None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Calls back for each element of a part. Tags come without their prefix."""
        depth = 0

        def on_start(tag: str, attributes: Attributes) -> None:
            nonlocal depth
            depth += 1
            if depth > MOST_NESTING:
                raise ValueError("nested too deeply")
            start(local_name(tag), attributes)

        def on_end(tag: str) -> None:
            nonlocal depth
            depth -= 1
            end(local_name(tag))

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler = text
        parser.StartDoctypeDeclHandler = _refuse_entities
        with self._archive.open(self._parts[name.lower()]) as part:
            while chunk := part.read(_CHUNK):
                self._done += len(chunk)
                self._check_size(self._done)
                parser.Parse(chunk)
                self._progress(min(self._done / self._size, 1))
        parser.Parse(b"", True)

    def holds_more_than(self, most: int, marks: tuple[bytes, ...], names: list[str]) -> bool:
        """Whether these parts hold the marks so often. Counting is a hundred times quicker than parsing."""
        parts, count = [self._parts[name.lower()] for name in names if name in self], 0
        if sum(part.file_size for part in parts) <= most * min(map(len, marks)):
            return False
        for part in parts:
            with self._archive.open(part) as content:
                while count <= most and (chunk := content.read(_CHUNK)):
                    count += sum(map(chunk.count, marks))
        return count > most

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """The tags and attributes of a small part, in order."""
        found: list[tuple[str, Attributes]] = []

        def keep(tag: str, attributes: Attributes) -> None:
            if len(found) >= _MOST_ELEMENTS_KEPT:
                raise ValueError("far more styles or sheets than a spreadsheet allows")
            found.append((tag, {local_name(key): value for key, value in attributes.items()}))

        self.parse(name, keep)
        return found

    @staticmethod
    def _check_size(size: int) -> None:
        if size > MOST_UNPACKED_MEGABYTES * 1_000_000:
            raise InputError(
                _(
                    "The workbook unpacks to more than {most} MB. Split it, or save the table as CSV.",
                    most=MOST_UNPACKED_MEGABYTES,
                )
            )


def _refuse_entities(*_declaration: object) -> None:
    raise ValueError("no spreadsheet declares a document type")
