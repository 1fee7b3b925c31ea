"""The seasonal examples and their tables of rates."""
