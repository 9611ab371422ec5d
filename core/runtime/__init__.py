"""What every method runs on: the engine, matrix products, cancelling, errors, text and seeding."""
