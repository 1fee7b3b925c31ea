"""The report on paper. It is drawn with the window's own charts."""
