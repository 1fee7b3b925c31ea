"""The pages of the Seasons tab."""
