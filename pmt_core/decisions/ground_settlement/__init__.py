"""The settlement of a whole site under its loads: the map, and the verdict on each load."""
