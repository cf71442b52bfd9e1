"""Any damaged file is read or is refused by name, and never ends in a traceback or a hang."""

import re
import shutil
import signal
from contextlib import contextmanager

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cohortspan.errors import InputError
from cohortspan.readers.registry import FORMATS
from cohortspan.warehouse.fingerprints import hash_file
from cohortspan.warehouse.landing import land
from cohortspan.warehouse.layout import Layout
from tests.support.format_samples import SAMPLES, write_samples
from tests.support.reading import read_all

HANG_CPU_SECONDS = 60
ODD_VALUES = [
    *(b"", b" ", b".", b"-1", b"0", b"0.5", b"1e99", b"99999999999999999999", b"nan", b"1,5"),
    *(
        b'"',
        b",",
        b"\t",
        b"\n",
        b"\r",
        b"\0",
        b"\xff",
        b"\xef\xbb\xbf",
        "٣²".encode(),
        b"x" * 140_000,
    ),
]
places = st.integers(0, 2**16).map(lambda number: number * 40503 % 65537 / 65537)


@st.composite
def changed_values(draw, content):
    """One word or number replaced, which leaves the file's shape sound."""
    words = list(re.finditer(rb"[\w.+-]+", content))
    if not words:
        return content
    word = words[int(draw(places) * len(words))]
    return content[: word.start()] + draw(st.sampled_from(ODD_VALUES)) + content[word.end() :]


@st.composite
def damaged(draw, content):
    for _ in range(draw(st.integers(1, 3))):
        # Cubing favours the opening bytes, where the headers are.
        at = int(draw(places) ** draw(st.sampled_from([1, 3])) * len(content))
        head, tail, length = content[:at], content[at:], draw(st.integers(1, 200))
        noise = draw(st.binary(min_size=1, max_size=4) | st.sampled_from(ODD_VALUES))
        ways = {
            "cut off": head,
            "part lost": head + tail[length:],
            "part repeated": head + tail[:length] + tail,
            "inserted": head + noise + tail,
            "overwritten": head + noise + tail[len(noise) :],
            "zeroed": head + bytes(len(tail)),
            "value changed": None,
        }
        content = ways[draw(st.sampled_from(list(ways)))]
        if content is None:
            content = draw(changed_values(head + tail))
    return content


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    write_samples(root := tmp_path_factory.mktemp("samples"))
    return root


@pytest.fixture
def land_folder(tmp_path):
    layout = Layout(tmp_path)

    def land_folder(folder):
        shutil.rmtree(layout.scratch, ignore_errors=True)
        layout.scratch.mkdir(parents=True)
        return land(
            {str(path): hash_file(path) for path in sorted(folder.iterdir())}, layout
        ).sources

    return land_folder


@contextmanager
def read_or_refused(path, content):
    def hung(*_):
        pytest.fail("The reader hangs.")

    sound = path.read_bytes()
    path.write_bytes(content)
    signal.signal(signal.SIGVTALRM, hung)
    signal.setitimer(signal.ITIMER_VIRTUAL, HANG_CPU_SECONDS)
    try:
        yield
    except InputError as refusal:
        message = str(refusal)
        # The file, then a cause and a remedy.
        assert re.fullmatch(rf"(?s){re.escape(str(path.parent))}/.+: .+\. .+\.", message)
        assert len(message) < 1000
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        path.write_bytes(sound)


def test_every_format_has_a_sound_sample(samples, land_folder):
    landed = [land_folder(folder) for folder in sorted(samples.iterdir())]
    assert all(any(s.row_counts and not s.unused_because for s in group) for group in landed)
    assert {s.format for group in landed for s in group} >= {known.name for known in FORMATS}


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=30)
@given(data=st.data())
def test_damaged_bytes(samples, name, data):
    path = samples / name
    files = sorted(path.parent.iterdir())
    with read_or_refused(path, data.draw(damaged(path.read_bytes()))):
        read_all(*files)


@pytest.mark.parametrize("name", SAMPLES)
def test_changed_values_through_the_checks(samples, land_folder, name):
    path = samples / name

    @settings(max_examples=3)
    @given(changed_values(path.read_bytes()))
    def check(content):
        with read_or_refused(path, content):
            land_folder(path.parent)

    check()
