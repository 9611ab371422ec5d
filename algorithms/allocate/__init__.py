"""The Toolbox group “Allocate”."""
