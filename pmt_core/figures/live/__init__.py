"""The figure of the Design tab, which follows every change of an input, and what it shows of each foundation."""
