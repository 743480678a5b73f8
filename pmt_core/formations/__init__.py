"""The ground model: the values of each formation, and its place between the borings."""
