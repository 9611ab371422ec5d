"""The Toolbox group “Sharpen”."""
