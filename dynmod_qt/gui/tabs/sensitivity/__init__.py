"""The Sensitivity tab and its sheets."""
