"""One analysis per module or package: frames in, frames out, no I/O."""
