"""BOR files from LIM loggers."""
