"""From field files to a site, and from a site to files."""
