"""A file per algorithm. Each declares parameters, calls the core and writes features."""
