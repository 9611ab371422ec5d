"""The Toolbox group “Map”."""
