"""Tables and self-contained HTML reports, as text. No QGIS, no GDAL."""
