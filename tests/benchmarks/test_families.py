import pytest

from benchmarks.families import simulate


@pytest.mark.slow
def test_the_caseload_names_exactly_the_families_in_trouble():
    outcomes = simulate(seed=7)
    assert len(outcomes) == 15
    assert [each.story.name for each in outcomes if not each.is_right_at_the_end] == []
    assert [each.story.name for each in outcomes if any(each.well)] == []
