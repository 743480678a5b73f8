"""The data model to and from a site's GeoPackage."""
