"""The calls that a notebook makes: what people have in, the core's tables out."""
