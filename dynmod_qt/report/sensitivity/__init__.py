"""The report of each sensitivity method."""
