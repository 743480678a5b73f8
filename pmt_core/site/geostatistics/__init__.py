"""Values between the borings, with their uncertainty."""
