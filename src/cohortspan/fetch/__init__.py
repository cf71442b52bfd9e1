"""Downloads from the producers into a data folder. Nothing here knows of a warehouse."""
