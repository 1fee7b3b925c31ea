"""Herd demography for tropical livestock."""
