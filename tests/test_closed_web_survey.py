import numpy as np
import pytest

from coexist_helpers import Outcome
from coexist_helpers.models.closed_web_survey import (
    RANGES,
    protein_limited_communities,
    random_communities,
)


@pytest.mark.parametrize("make", [random_communities, protein_limited_communities])
def test_the_vectorised_formulas_agree_with_the_model(make):
    survey = make(100_000)
    rates, right, gaps = survey.invasion_rates(), survey.rules_right(), survey.gap()
    R, P = survey.residents()
    outcomes = set()
    priority = np.flatnonzero((rates < 0).all(axis=1))[:20]
    for row in [*range(0, len(survey), 199), *priority]:
        web = survey.web(row)
        assert web.carries_predator().all()
        assert rates[row] == pytest.approx(web.invasion_rates())
        assert [*R[row], *P[row]] == pytest.approx([*web.r_double_star(), *web.p_double_star()])
        height = np.ptp(web.mass_balance_lines(0))
        assert gaps[row] == pytest.approx(height / web.predator_yield / web.supply)
        outcomes.add(web.outcome())
        winner = {Outcome.FIRST_WINS: 0, Outcome.SECOND_WINS: 1}.get(web.outcome())
        for rule, pick in web.rule_picks().items():
            assert right[rule][row] == (pick == winner)
    assert len(outcomes) == (4 if make is random_communities else 2)


def test_draws_are_seeded_and_within_the_stated_ranges():
    survey = random_communities(5000, seed=3)
    assert len(survey) == 5000
    assert np.array_equal(survey.attack, random_communities(5000, seed=3).attack)
    assert not np.array_equal(survey.attack, random_communities(5000, seed=4).attack)
    kept = survey.birth_efficiency * survey.prey_yield / survey.predator_yield
    for name, (low, high) in RANGES.items():
        values = kept if name == "assimilation" else getattr(survey, name)
        assert low <= values.min() < 1.1 * low and 0.9 * high < values.max() <= high


def test_protein_limited_plants_differ_only_through_their_yield():
    survey = protein_limited_communities(100)
    y = survey.prey_yield
    for same in (
        survey.affinity,
        survey.prey_death,
        survey.attack * y,
        survey.birth_efficiency * y,
    ):
        assert same[:, 0] == pytest.approx(same[:, 1])


def test_a_stronger_predator():
    survey = random_communities(50)
    stronger = survey.with_stronger_predator(attack=2, lifespan=3)
    assert stronger.attack == pytest.approx(2 * survey.attack)
    assert stronger.gap() == pytest.approx(survey.gap() / 6)
    with pytest.raises(ValueError, match="attack must be at least 1"):
        survey.with_stronger_predator(attack=0.5)
    with pytest.raises(ValueError, match="count"):
        random_communities(10**9)


def test_draws_are_uniform_in_their_logarithm():
    rng, survey = np.random.default_rng(0), random_communities(40_000)
    x = {name: np.exp(rng.uniform(*np.log(ends), (100_000, 2))) for name, ends in RANGES.items()}
    S, c, b_p = (x[name][:, :1] for name in ("supply", "predator_death", "predator_yield"))
    r_star = x["prey_death"] / (x["affinity"] * x["prey_yield"])
    kept = (r_star + c / (x["attack"] * x["assimilation"] * b_p) < S).all(axis=1)
    for name in RANGES.keys() - {"assimilation"}:
        expected = np.log(x[name][kept, 0]).mean()
        assert np.log(getattr(survey, name)).mean() == pytest.approx(expected, abs=0.02)
