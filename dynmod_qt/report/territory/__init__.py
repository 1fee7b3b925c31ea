"""The page of the territories."""
