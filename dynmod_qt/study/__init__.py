"""What the user edits: the parameter catalogue, scenarios and their validation."""
