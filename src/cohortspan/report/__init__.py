"""One self-contained HTML file from a release's marts."""
