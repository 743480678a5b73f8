"""Results as matplotlib figures. Nothing here uses pyplot, so any thread may draw."""
