import random
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frbr.distributed.components import Key, components, labels
from frbr.distributed.shuffle import Job
from frbr.grouping.neighbourhoods import neighbourhoods
from tests.distributed.comparing import in_turn


def labelled(shared, parts, runner=in_turn):
    with TemporaryDirectory() as folder:
        job = Job(Path(folder), parts, runner)
        keys = job.channel(Key, writers=1)
        keys.write(0, ((key, Key(key, member)) for key, members in enumerate(shared) for member in members))
        vertices = components(job, "", keys)
        return {member: label for part in range(parts) for member, label in labels(vertices, part).items()}


@given(st.lists(st.lists(st.integers(0, 40), min_size=1, max_size=3), max_size=40), st.integers(1, 4))
def test_the_components_are_the_neighbourhoods_that_a_load_finds(shared, parts):
    found = neighbourhoods(shared, {member for members in shared for member in members})
    expected = {member: min(each) for each in found if len(each) > 1 for member in each}
    assert labelled(shared, parts) == expected


@pytest.mark.parametrize("shuffled", [False, True])
def test_a_long_chain_takes_few_rounds(shuffled):
    chain, steps = list(range(1, 2001)), []
    if shuffled:
        random.Random(1).shuffle(chain)

    def counting(*step):
        steps.append(step)
        return in_turn(*step)

    assert labelled([chain[n : n + 2] for n in range(len(chain))], 2, counting) == dict.fromkeys(chain, 1)
    assert len(steps) < 50
