"""Putting simulated files on disk."""


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_lines(path, lines, ending="\n"):
    return write(path, "".join(line + ending for line in lines))


def record(length, cells):
    """A fixed-width line, with each text at its column."""
    line = [" "] * length
    for column, text in cells.items():
        line[column - 1 : column - 1 + len(text)] = text
    return "".join(line)
