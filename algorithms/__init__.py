"""The Processing algorithms. QGIS is used here and in the provider, nowhere else."""
