"""Questions put to the model about a scenario."""
