"""What is said alike of one herder's year and of a survey's."""

from collections.abc import Iterator

from dynmod_qt.text.language import _
from dynmod_qt.text.numbers import Format, exact

TELLING_GAP = 0.02
"""Between the growth that was seen and the one that the rates lead to."""


def productivity_formula(born: float, died: float, start: float, size: float) -> str:
    return _(
        "The yield as a share of the herd.\n\n(born alive − died) ÷ mean herd\n"
        "= ({born} − {died}) ÷ (({start} + {size}) ÷ 2)",
        born=exact(born),
        died=exact(died),
        start=exact(start, digits=9),
        size=exact(size),
    )


def growth_formula(start: float, size: float) -> str:
    return _(
        "The change in numbers over the year.\n\ntoday ÷ a year ago − 1\n= {size} ÷ {start} − 1",
        start=exact(start, digits=9),
        size=exact(size),
    )


def if_the_rates_lasted(stable: float, own: float, style: Format, is_capped: bool = False) -> Iterator[str]:
    """Nothing where the two growths agree. `is_capped` is for a group that more left than entered."""
    if not (is_capped or abs(stable - own) > TELLING_GAP):
        return
    yield _(
        "If this year's rates lasted, the herd would settle at a growth of {stable}, against {own} this "
        "year.",
        stable=style(stable),
        own=style(own),
    )
    if is_capped:
        yield _("More young animals left than came of age, which cannot go on every year.")
    else:
        yield _("That is because today's mix of ages and sexes is not the one that these rates lead to.")
