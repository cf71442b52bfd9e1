"""How far dbt has come: a bar on a terminal, and a line every few seconds in a log."""

from __future__ import annotations

import json
import threading
from collections.abc import Callable, Iterable

from tqdm import tqdm


def follow_progress(
    lines: Iterable[str], say: Callable[[str], None], seconds: float = 3
) -> list[str]:
    """Show the steps that dbt's process reports, and return its other lines."""
    other_output: list[str] = []
    under_way: list[str] = []
    done, state, finished = 0, "", threading.Event()

    def log() -> None:
        # On a clock, so that the last line of a log names the model that is taking its time.
        told = ""
        while not finished.wait(seconds):
            if state != told:
                say(told := state)

    with tqdm(desc="Modelling", unit="step", disable=None, leave=False) as bar:
        if bar.disable:
            threading.Thread(target=log, daemon=True).start()
        try:
            for line in lines:
                if not line.startswith('{"node"'):
                    other_output.append(line)
                    continue
                step = json.loads(line)
                if step["done"]:
                    under_way = [node for node in under_way if node != step["node"]]
                    done += 1
                    bar.update()
                else:
                    under_way.append(step["node"])
                bar.total = max(bar.total or 0, step["total"])
                if under_way:
                    bar.set_postfix_str(under_way[0][:40])
                    names = ", ".join(node[:40] for node in under_way)
                    state = f"  {done} of {bar.total} steps done. Under way: {names}"
        finally:
            finished.set()
    return other_output
