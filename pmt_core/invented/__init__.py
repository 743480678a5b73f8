"""Invented ground with known true values, for the example site, the tests and the benchmarks."""
