"""One module per file format: bytes to typed Arrow, and nothing else."""
