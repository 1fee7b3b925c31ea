"""The parameters of each section of a study."""
