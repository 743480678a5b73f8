"""The engineering. Works in m, kN, kPa, degrees and cm³, and imports neither QGIS nor Qt."""
