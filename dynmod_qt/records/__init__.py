"""Field records to rates: Lexis cells, estimates, regressions."""
