"""Measures of spatial structure that the methods share."""
