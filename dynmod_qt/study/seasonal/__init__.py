"""Reading and editing a seasonal flock's calendar and table of rates."""
