"""Sites and results in a QGIS project: loading them, and making them again."""
