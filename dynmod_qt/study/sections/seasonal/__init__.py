"""The declarations and checks of the seasonal flock."""
