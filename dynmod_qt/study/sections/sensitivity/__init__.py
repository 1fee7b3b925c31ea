"""The settings of a sensitivity analysis, and their checks."""
