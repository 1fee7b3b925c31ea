"""Hands results over from the window: what to include, where to write it, and where it went."""
