"""The label and unit of what a herd produces, by its key in the JSON."""

from dynmod_qt.text.language import N_

UNITS = {
    "live_weight_kg": (N_("Live weight"), N_("kg")),
    "meat_kg": (N_("Meat"), N_("kg")),
    "metabolic_kg": (N_("Metabolic weight"), N_("kg^0.75")),
    "tlu": (N_("Tropical livestock units"), N_("TLU")),
    "value": (N_("Value"), N_("{currency}")),
}
AMOUNTS = {
    "milk_litres": (N_("Milk"), N_("litres")),
    "hides_kg": (N_("Hides"), N_("kg")),
    "wool_kg": (N_("Wool"), N_("kg")),
    "manure_kg": (N_("Manure"), N_("kg")),
    "feed_kg": (N_("Feed eaten, dry matter"), N_("kg")),
}
SALES = {
    "milk_litres": N_("Milk sales"),
    "hides_kg": N_("Hide sales"),
    "wool_kg": N_("Wool sales"),
    "manure_kg": N_("Manure sales"),
}
