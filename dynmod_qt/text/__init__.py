"""Languages, and numbers as people write them."""
