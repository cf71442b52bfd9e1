"""Run the command, and kill it outright when some functions have returned so many times.

python killed.py FUNCTION[,FUNCTION]... CALLS ARGUMENT...
"""

import itertools
import os
import pkgutil
import signal
import sys
from unittest import mock

from cohortspan.cli import main


def fatal(function, calls, last_call):
    def wrapper(*arguments, **options):
        result = function(*arguments, **options)
        if next(calls) == last_call:
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    return wrapper


if __name__ == "__main__":
    names, last_call, *arguments = sys.argv[1:]
    calls = itertools.count(1)
    for name in names.split(","):
        mock.patch(name, fatal(pkgutil.resolve_name(name), calls, int(last_call))).start()
    sys.exit(main(arguments))
