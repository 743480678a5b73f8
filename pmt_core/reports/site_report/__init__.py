"""The client's report, page by page."""
