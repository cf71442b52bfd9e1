# Nothing in such a file is used, so there is nothing to check.
[]
