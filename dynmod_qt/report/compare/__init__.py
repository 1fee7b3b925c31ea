"""The report that compares scenarios with a baseline."""
