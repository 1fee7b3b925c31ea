"""The report of the annual age classes."""
