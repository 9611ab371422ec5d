"""`make mutate`: how many small changes to core/ the tests notice."""
