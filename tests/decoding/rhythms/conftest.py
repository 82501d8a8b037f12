from functools import cache

import pytest

from neurohelm.decoding.training import train
from tests.decoding.rhythms.subjects import ITEMS, PARADIGM_OF, record, shuffled


@pytest.fixture(scope="session")
def trained():
    """Gives each decoder's model of the same good calibration."""

    @cache
    def model(decoder):
        paradigm = PARADIGM_OF[decoder]
        return train([record(shuffled([*ITEMS[paradigm], "idle"], 8))], paradigm, decoder)

    return model
