import json
from queue import SimpleQueue

from cohortspan.warehouse.progress import follow_progress


def test_a_log_names_the_model_that_is_taking_its_time():
    told = SimpleQueue()

    def lines():
        for node, done in (("quick", False), ("slow", False), ("quick", True)):
            yield json.dumps({"node": node, "total": 5, "done": done})
        while told.get(timeout=30).strip() != "1 of 5 steps done. Under way: slow":
            pass
        yield "Something else"

    assert follow_progress(lines(), told.put, seconds=0.01) == ["Something else"]
