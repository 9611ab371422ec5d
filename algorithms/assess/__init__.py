"""The Toolbox group “Assess”."""
