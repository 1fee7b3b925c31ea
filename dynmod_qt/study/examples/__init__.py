"""The studies that ship with the program, which index.py lists."""
