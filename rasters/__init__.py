"""Reads rasters, writes them and runs their tiles, with GDAL. No QGIS."""
