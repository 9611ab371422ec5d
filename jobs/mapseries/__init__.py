"""Many dates in one run: their maps on one grid, and what these show through time."""
