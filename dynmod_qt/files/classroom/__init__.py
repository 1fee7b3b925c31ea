"""A folder of studies for a class, and the marks of those that come back."""
