"""The Territory tab and its forms."""
