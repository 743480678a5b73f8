"""A document for Word, in Office Open XML (ECMA-376), written with the standard library alone."""
