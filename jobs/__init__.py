"""File-to-file work, in modules named as the algorithms that they serve. No QGIS."""
