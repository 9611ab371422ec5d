"""Trains the weights of the learned sharpener. Only this needs PyTorch and scikit-learn."""
