"""One model of a document, and its writers: HTML, pages on paper, Word and a workbook."""
