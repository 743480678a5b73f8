"""Text files and workbooks: from cells, to what their words mean, to where the tables lie, to records."""
