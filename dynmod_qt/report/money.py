"""The lines of a year's money account, as Steady1, Steady2 and PROJ all show them."""

from typing import NamedTuple

import numpy as np

from dynmod_qt.model.arrays import Array
from dynmod_qt.model.production import Money
from dynmod_qt.study.sections.production import PRODUCTS
from dynmod_qt.text.language import _

OTHER_PRODUCTS = "others"
"""In a workbook, the sales of the products that are filled in after the export."""


class MoneyLine(NamedTuple):
    label: str
    amount: Array
    is_total: bool = False


def money_lines(money: Money) -> list[MoneyLine]:
    """Spending is negative, so that the lines add up."""
    sold = [product for product in PRODUCTS if product.key in money.sales]
    spending = {
        _("Animals bought"): money.purchases,
        _("Upkeep"): money.upkeep,
        _("Project cost"): money.cost,
    }
    return [
        MoneyLine(_("Animals taken off"), money.animals.offtake),
        *(MoneyLine(_(product.sales_label), money.sales[product.key]) for product in sold),
        *(
            [MoneyLine(_("Other products sold"), money.sales[OTHER_PRODUCTS])]
            if OTHER_PRODUCTS in money.sales
            else []
        ),
        *(MoneyLine(label, -amount) for label, amount in spending.items() if np.any(amount)),
        MoneyLine(_("Cash flow"), money.cash_flow, is_total=True),
        MoneyLine(_("Change in the herd's value"), money.animals.stock_change),
        MoneyLine(_("Margin"), money.margin, is_total=True),
    ]


def money_notes(money: Money) -> list[str]:
    """What the account would be mistaken for."""
    notes = [_("Animals taken off count at their price, even if they are eaten or given away.")]
    if not np.any(money.upkeep):
        notes.append(_("No upkeep is entered: feed, care and labour are not counted."))
    if np.any(money.cost):
        notes.append(_("The cash flow counts the project's cost, whoever pays it."))
    return notes
