"""The image model: what is learned from an image. docs/methods/estimation.md describes it."""
