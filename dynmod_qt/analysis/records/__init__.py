"""From a study's counts and animal records to rates."""
