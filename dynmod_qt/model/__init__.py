"""The equations, on NumPy arrays: no files, no Qt, no wording."""
