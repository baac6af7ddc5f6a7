import pytest

from benchmarks.generate import generate
from modulardesigner.files.saving.family_file import read_project
from modulardesigner.locations import RESOURCES
from modulardesigner.model.checks import check_family
from modulardesigner.model.evaluation import evaluate


@pytest.mark.parametrize("products", [1, 20, 150])
@pytest.mark.parametrize("tight", [False, True])
def test_family_is_sound_and_its_limits_can_be_met(products, tight):
    family = generate(products, seed=products, tight=tight)
    assert check_family(family) == []
    assert len({product.components for product in family.products}) == products

    def evenly_split(parts):
        count = min(len(parts) // 2, family.settings.max_modules_per_product or len(parts))
        return [parts[first::count] for first in range(count)]

    assert evaluate(family, [evenly_split(product.components) for product in family.products]).missed == ()


def test_seed_decides_the_family():
    assert generate(10, seed=1).products == generate(10, seed=1).products != generate(10, seed=2).products


def test_large_example_is_what_the_generator_gives():
    assert read_project(RESOURCES / "examples" / "large-generated.family").family == generate(1000, seed=1)
