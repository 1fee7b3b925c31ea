"""Running many herds from the File menu."""
