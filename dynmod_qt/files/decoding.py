"""Bytes to text, in the encodings that Windows programs save."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ("windows-1252", "cp850", "mac-roman")
"""What Excel writes for “CSV”, “CSV (MS-DOS)” and “CSV (Macintosh)” in English and French."""
_FRENCH = "àâçèéêëîïôùûœÉÈ’«»°\u00a0"
_ASCII = bytes(range(128))
_CHUNK = 1 << 20


def find_encoding(content: bytes) -> str:
    if marked := next((name for mark, name in _MARKS if content.startswith(mark)), None):
        return marked
    head = content[:2000]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "utf-8" if _is_utf8(content) else _likeliest_code_page(content)


def decode(content: bytes) -> tuple[str, str]:
    """The text and the name of its encoding. Raises UnicodeDecodeError if it is none of them."""
    encoding = find_encoding(content)
    return content.decode(encoding).lstrip("\ufeff"), encoding


def _is_utf8(content: bytes) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for start in range(0, len(content), _CHUNK):
            decoder.decode(content[start : start + _CHUNK], final=start + _CHUNK >= len(content))
    except UnicodeDecodeError:
        return False
    return True


def _likeliest_code_page(content: bytes) -> str:
    """Windows-1252, unless it gives signs that no word has where another gives French letters."""
    accents = content[: 20 * _CHUNK].translate(None, _ASCII)[:10_000]
    if not any(sign in accents.decode(CODE_PAGES[0], "replace") for sign in "‚ŽŠˆ‡ƒ\ufffd"):
        return CODE_PAGES[0]
    return max(CODE_PAGES, key=lambda page: sum(c in _FRENCH for c in accents.decode(page, "replace")))
