"""How the workbook's cells look."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache

from dynmod_qt.text.numbers import Format

INK, MUTED, NAVY, RULE_COLOUR = "1F2933", "5F6B76", "1F4E6B", "D5DBE0"
FONT = "Arial"
_PERCENT_SIGN = "\\ %"


@dataclass(frozen=True, slots=True)
class Look:
    size: float = 10
    colour: str = INK
    bold: bool = False
    italic: bool = False
    fill: str = ""
    align: str = "left"
    indent: int = 0
    wrap: bool = False
    rule: bool = False
    box: bool = False
    number_format: str = "General"


TEXT = Look()
PARAGRAPH = Look(wrap=True)
TITLE = Look(16, NAVY, bold=True)
BANNER = Look(12, "FFFFFF", bold=True, fill=NAVY)
HEADING = Look(11, NAVY, bold=True)
SECTION = Look(11, NAVY, bold=True, fill="EEF3F7")
NOTE = Look(9, MUTED, italic=True, wrap=True)
WARNING = Look(colour="7A4B00", fill="FDF0D5", wrap=True)
ERROR = Look(colour="9B1C1C", fill="FDE4E1", wrap=True)
HEADER = Look(colour=NAVY, bold=True, fill="DCE7EF", align="right", wrap=True)
LEFT_HEADER = replace(HEADER, align="left")
LABEL = Look(rule=True, wrap=True)
NUMBER = Look(rule=True, align="right")
REMARK = Look(9, MUTED, rule=True, wrap=True, indent=1)
LINK = Look(colour="0563C1", rule=True)
KEY = Look(8, "78838D", indent=1)
COLUMN_KEY = replace(KEY, fill=HEADER.fill, align="right", indent=0)
INPUT = Look(colour="0B3D91", fill="FFFBE6", align="right", box=True)
INHERITED_INK = "6B7580"
BAD_INPUT = replace(INPUT, colour=ERROR.colour, fill=ERROR.fill)


@lru_cache(maxsize=1000)
def formatted(look: Look, number_format: str) -> Look:
    return replace(look, number_format=number_format)


@lru_cache(maxsize=100)
def left_aligned(look: Look) -> Look:
    return replace(look, align="left", indent=1)


def digits_code(decimals: int, *, percent: bool = False, grouped: bool = True) -> str:
    code = ("#,##0" if grouped else "0") + ("." + "0" * decimals if decimals else "")
    return code + _PERCENT_SIGN if percent else code


def result_look(look: Look, style: Format, number: float) -> Look:
    return formatted(look, _result_code(style, number))


def tinted(colour: str, strength: float) -> str:
    """The colour as it shows on white when it is partly transparent."""
    return (
        bytes(round(255 - (255 - part) * strength) for part in bytes.fromhex(colour.lstrip("#")))
        .hex()
        .upper()
    )


def _result_code(style: Format, number: float) -> str:
    """The Excel format that shows a number as the window does."""
    shown = number * 100 if style.percent else number
    if abs(shown) >= 1e15:
        return "0.00E+00" + (_PERCENT_SIGN if style.percent else "")
    decimals = style.decimals_for(shown)
    code = digits_code(decimals, percent=style.percent, grouped=style.grouped)
    if shown and not round(shown, decimals):
        return f"{code};{code}"  # no sign on a number that shows as zero
    return f"+{code};-{code};{code}" if style.signed else code


def decimals_of(number: float) -> int:
    """The decimals that show a typed number, up to six significant digits."""
    exponent = Decimal(f"{number:.6g}").normalize().as_tuple().exponent
    return min(max(-exponent, 0), 12) if isinstance(exponent, int) else 0
