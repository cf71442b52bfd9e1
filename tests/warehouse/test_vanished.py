"""Which files may go without stopping a refresh."""

import pytest

from cohortspan import InputError
from cohortspan.warehouse.vanished import require_sources_replaced


def source(name, *covers, kind="HMD", vintage=None):
    return {"file": name, "source_id": name, "format": kind, "vintage": vintage, "covers": covers}


OLD = source("old", "2018", vintage="2020-01-01")
NEW = source("new", "2018", "2019", vintage="2021-01-01")
EXPOSURES = source("exposures", "2018", "2019", vintage="2021-01-01")
FULL_YEAR = source("full", "NHIS 2017", kind="NCHS")
SUBSAMPLE = source("subsample", "NHIS 2016", "NHIS 2017", kind="IPUMS")


@pytest.mark.parametrize(
    ("before", "after", "lost"),
    [
        pytest.param([OLD], [NEW], None, id="replaced"),
        pytest.param([OLD, NEW], [NEW], None, id="older vintage tidied away"),
        pytest.param([NEW], [NEW | {"file": "moved"}], None, id="moved"),
        pytest.param([NEW], [OLD], "took 2019", id="replaced by fewer years"),
        pytest.param([OLD, NEW], [OLD], "took 2018", id="only the older vintage is left"),
        pytest.param([NEW, EXPOSURES], [NEW], "^exposures", id="one of a set"),
        pytest.param([FULL_YEAR, SUBSAMPLE], [SUBSAMPLE], "^full", id="only a subsample is left"),
    ],
)
def test_a_source_may_go_only_when_another_takes_its_place(before, after, lost):
    current = {"release": 1, "sources": before}
    if lost is None:
        require_sources_replaced(current, after)
    else:
        with pytest.raises(InputError, match=lost):
            require_sources_replaced(current, after)
