"""Painting a document's pages, into a PDF or as pictures."""
