"""What an assessment calls its project and its printed map."""

PROJECT_FILE, PDF_FILE, PNG_FILE = "site.qgz", "map.pdf", "map.png"
