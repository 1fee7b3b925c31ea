"""PROJ with whole animals, whose births, deaths, offtake and ageing are drawn at random."""
