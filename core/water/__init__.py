"""Water and land from an image alone, with no training data."""
