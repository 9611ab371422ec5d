"""The Toolbox group “Spatial patterns”."""
