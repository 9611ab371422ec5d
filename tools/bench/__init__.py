"""The benchmarks behind docs/benchmarks.md. They run the Processing algorithms, file to file."""
