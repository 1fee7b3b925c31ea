"""What a territory is summed in, as it is named and shown."""

from dataclasses import dataclass

from dynmod_qt.model.arrays import Array
from dynmod_qt.study.parameter import unit_text, with_unit
from dynmod_qt.text.language import N_, _

KG_PER_TONNE = 1000
TONNES = N_("tonnes")


@dataclass(frozen=True)
class Measure:
    """`key` is that of the JSON, where weights are in kg. `needs` says what a herd that lacks it must get."""

    key: str
    label: str
    unit: str
    needs: str = ""
    is_a_stock: bool = False

    def title(self, currency: str = "") -> str:
        return with_unit(_(self.label), unit_text(self.unit, currency))

    def shown(self, amounts: Array) -> Array:
        return amounts / KG_PER_TONNE if self.unit == TONNES else amounts


FEED = Measure(
    "feed_kg", N_("Feed needed, dry matter"), TONNES, N_("weights, with a daily feed or intake and methane")
)
TLU = Measure("tlu", N_("Mean livestock units"), N_("TLU"), N_("weights"), is_a_stock=True)
MEAT = Measure("meat_kg", N_("Meat from offtake"), TONNES, N_("weights and a carcass yield"))
MILK = Measure("milk_litres", N_("Milk"), N_("litres"), N_("milk figures, or 0 if none is taken"))
METHANE = Measure("methane_kg", N_("Methane"), TONNES, N_("intake and methane"))
CO2 = Measure("co2_equivalent_kg", N_("Methane, as CO₂ equivalent"), TONNES)
CASH = Measure("cash_flow", N_("Cash flow"), N_("{currency}"), N_("prices"))
MEASURES = (
    Measure("heads", N_("Animals at the end of the year"), N_("heads"), is_a_stock=True),
    *(TLU, MEAT, MILK, FEED, METHANE, CO2, CASH),
)
