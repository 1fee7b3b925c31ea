"""Results as titled tables and chart descriptions, in the user's language."""
