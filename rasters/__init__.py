"""Reading, writing and tiling rasters, and the file-to-file jobs. Uses GDAL, not QGIS."""
