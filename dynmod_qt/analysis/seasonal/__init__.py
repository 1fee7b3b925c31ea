"""Runs the seasonal model on a scenario's values."""
