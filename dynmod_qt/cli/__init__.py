"""The `dynmod` command."""
