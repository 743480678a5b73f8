"""What every algorithm is built on: base classes, threads and the versions of QGIS."""
