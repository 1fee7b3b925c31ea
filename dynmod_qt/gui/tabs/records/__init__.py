"""The pages of the Records tab."""
