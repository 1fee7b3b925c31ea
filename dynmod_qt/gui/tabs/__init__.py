"""The tabs, which index.py lists."""
