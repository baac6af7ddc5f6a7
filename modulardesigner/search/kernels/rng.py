"""Random numbers from a state of one word (SplitMix64), so that each chain repeats on its own."""

import math

import numpy as np
from numpy.typing import NDArray

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.problem.arrays import BitSet, Floats

State = NDArray[np.uint64]


def new_state(*seeds: int) -> State:
    return np.random.SeedSequence(seeds).generate_state(1, np.uint64).astype(np.uint64)


@kernel
def uniform(state: State) -> float:
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = state[0]
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(mixed >> np.uint64(11))) * 2.0**-53


@inline
def happens(state: State, chance: float) -> bool:
    return uniform(state) < chance


@inline
def below(state: State, count: int) -> int:
    return int(uniform(state) * count)


@kernel
def member(state: State, row: BitSet) -> int:
    return bits.nth(row, below(state, bits.size(row)))


@inline
def tolerated_rise(state: State, temperature: float) -> float:
    """Drawn before a move, so that the move can give up as soon as it is out of reach."""
    return -temperature * math.log(1.0 - uniform(state))


@inline
def choose(state: State, chances: tuple[float, ...] | Floats) -> int:
    """The place of one of these chances, which add up to 1."""
    left = uniform(state)
    for place in range(len(chances) - 1):
        left -= chances[place]
        if left < 0:
            return place
    return len(chances) - 1
