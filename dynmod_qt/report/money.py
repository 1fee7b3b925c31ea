"""The lines of a year's money account, as Steady1, Steady2 and PROJ all show them."""

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.production import Money
from dynmod_qt.study.result_names import SALES
from dynmod_qt.text.language import _


def money_lines(money: Money) -> list[tuple[str, Array, bool]]:
    """(label, amount, whether it is a total). Spending is negative, so that the lines add up."""
    spending = (
        (_("Animals imported"), money.animals.imports),
        (_("Upkeep"), money.upkeep),
        (_("Project cost"), money.cost),
    )
    return [
        (_("Animals taken off"), money.animals.offtake, False),
        *((_(SALES[product]), amount, False) for product, amount in money.sales.items()),
        *((label, -amount, False) for label, amount in spending if amount.any()),
        (_("Cash flow"), money.cash_flow, True),
        (_("Change in the herd's value"), money.animals.stock_change, False),
        (_("Margin"), money.margin, True),
    ]
