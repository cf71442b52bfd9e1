"""Copies of a release for other tools. They read the marts and nothing else."""
