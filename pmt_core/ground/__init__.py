"""The ground at a boring, and the one account of how far it can be trusted."""
