"""The note and the tables of an embedded wall."""
