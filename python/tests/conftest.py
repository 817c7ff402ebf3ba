import numpy as np
import pandas as pd
import pytest

import gwm


@pytest.fixture
def dewater():
    return gwm.example("dewater")


@pytest.fixture
def zoned(dewater):
    """DEWATER with a multiplier on each half's transmissivity."""
    west = np.indices(dewater.shapes[0])[2] < 15
    dewater.add_parameter("west", "conductivity", west)
    dewater.add_parameter("east", "conductivity", ~west)
    return dewater


@pytest.fixture
def ensemble():
    values = np.random.default_rng(7).lognormal(0, 0.1, (20, 2))
    return pd.DataFrame(values, columns=["west", "east"], index=[f"r{number}" for number in range(20)])
