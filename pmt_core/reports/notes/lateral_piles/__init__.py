"""The note and the tables of a laterally loaded pile."""
