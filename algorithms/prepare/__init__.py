"""The Toolbox group “Prepare”."""
