"""How a result of Steady1, Steady2 or PROJ depends on the parameters."""
