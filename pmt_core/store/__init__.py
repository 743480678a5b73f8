"""The data model to and from the site's GeoPackage."""
