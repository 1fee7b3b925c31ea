"""Tables with one herd a row: reading them, running them and writing their results."""
