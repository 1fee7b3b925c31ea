"""The Help menu: lessons and the manual."""
