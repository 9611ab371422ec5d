"""Satellite products as the agencies deliver them: Landsat Collection 2, Sentinel-2 and HLS."""

from .files import is_band_file, is_product
from .product import REFLECTANCE, Product, open_product, product_source

__all__ = ["REFLECTANCE", "Product", "is_band_file", "is_product", "open_product", "product_source"]
