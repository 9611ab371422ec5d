"""The Toolbox group “Rearrange”."""
