"""Chapter 13's three models against exact answers, and broken copies against the same tests."""

import inspect
import itertools

import numpy as np
import pytest
from scipy import stats

from tests.chapters.reading import ROOT, ran

PATH = ROOT / "notebooks" / "13_beyond_integrals.ipynb"
LEVEL = 1e-4


@pytest.fixture(scope="module")
def names():
    return ran(PATH).names


def broken(names, function, correct, wrong):
    """The notebook's names, with one piece of one function's code replaced."""
    source = inspect.getsource(names[function])
    assert source.count(correct) == 1
    copy = dict(names)
    exec(source.replace(correct, wrong), copy)
    return copy


def has_mean(values, mean):
    return stats.ttest_1samp(values, mean).pvalue > LEVEL


def has_distribution(states, probabilities):
    counts = np.bincount(states, minlength=len(probabilities))
    return stats.chisquare(counts, len(states) * probabilities).pvalue > LEVEL


# Laplace's equation


def grid_solution(edge, m):
    """The grid equation, solved by elimination."""
    i, j = np.indices((m + 1, m + 1)).reshape(2, -1)
    inner = (i % m > 0) & (j % m > 0)
    neighbours = abs(i[:, None] - i) + abs(j[:, None] - j) == 1
    system = np.eye(len(i)) - inner[:, None] * neighbours / 4
    return np.linalg.solve(system, ~inner * edge(i / m, j / m)).reshape(m + 1, m + 1)


def solves_the_grid(names):
    def lopsided(x, y):
        return np.exp(2 * x) + 5 * y**3

    rng = np.random.default_rng(1)
    return all(
        has_mean(names["walk"](edge, start, m, 20_000, rng), grid_solution(edge, m)[start])
        for edge in (names["heated_top"], lopsided)
        for m, start in [(4, (2, 2)), (7, (2, 5))]
    )


def test_walks_solve_the_grid_equation(names):
    assert solves_the_grid(names)


@pytest.mark.parametrize(
    "fault",
    [
        ("4 * rng", "3 * rng"),
        ("(i > 0)", "(i > 1)"),
        ("x / m, y / m", "y / m, x / m"),
        ("rng.random(len(moving))", "rng.random(len(moving)) ** 1.1"),
    ],
)
def test_broken_walks_do_not(names, fault):
    assert not solves_the_grid(broken(names, "walk", *fault))


def test_a_walk_from_the_edge_stays_there(names):
    readings = names["walk"](names["heated_top"], (2, 4), 4, 3, np.random.default_rng(1))
    assert readings == pytest.approx([100] * 3)


def test_the_grid_tends_to_the_formula_at_second_order(names):
    exact = names["plate"](0.25, 0.75)
    errors = np.array(
        [grid_solution(names["heated_top"], m)[m // 4, 3 * m // 4] - exact for m in (8, 16, 32)]
    )
    assert errors[:-1] / errors[1:] == pytest.approx(4, rel=0.03)


def test_the_coarse_grid_is_sure_of_the_wrong_number(names):
    assert has_mean(names["coarse"], grid_solution(names["heated_top"], 4)[2, 2])
    assert not has_mean(names["coarse"], names["plate"](0.5, 0.5))


@pytest.mark.parametrize("y", [0.25, 0.5, 0.75])
def test_the_mean_number_of_steps(names, y):
    # Each step adds 1 to the mean squared distance from the start, in grid spaces.
    squares = grid_solution(lambda s, t: (s - 0.5) ** 2 + (t - y) ** 2, 8)
    assert names["mean_steps"](8, y) == pytest.approx(64 * squares[4, int(8 * y)])
    assert names["mean_steps"](32, y) / names["mean_steps"](16, y) == pytest.approx(4, rel=0.02)


# The linear system


def solves_the_system(names):
    signed = np.array([[0.2, -0.4], [0.0, -0.3]]), np.array([1.0, -2.0])
    rng = np.random.default_rng(2)
    return all(
        has_mean(names["scores"](matrix, b, start, 0.8, 20_000, rng), exact)
        for matrix, b in [(names["A"], names["b"]), signed]
        for start, exact in enumerate(np.linalg.solve(np.eye(len(b)) - matrix, b))
    )


def test_scores_solve_the_system(names):
    assert solves_the_system(names)


@pytest.mark.parametrize(
    "fault",
    [
        ("A[i, j]", "A[j, i]"),
        ("A[i, j]", "abs(A[i, j])"),
        ("(q / d)", "(1 / d)"),
        ("weight * A", "A"),
        ("+= weight", "= weight"),
    ],
)
def test_broken_scores_do_not(names, fault):
    assert not solves_the_system(broken(names, "scores", *fault))


def test_the_second_moment_is_governed_by_b(names):
    matrix, b, q = names["A"] / 2, names["b"], 0.8
    x = np.linalg.solve(np.eye(3) - matrix, b)
    # Square S = b + W S' and take expectations.
    second = np.linalg.solve(np.eye(3) - 3 * matrix**2 / q, b * (2 * x - b))
    values = names["scores"](matrix, b, 0, q, 100_000, np.random.default_rng(3))
    assert has_mean(values**2, second[0])


# Metropolis and annealing


def ring_distribution(names, temperature, steps):
    """The exact distribution after so many steps from state 18, by the transition matrix."""
    ring, cost = names["ring"], names["landscape"]
    proposal = ((ring[:, None] - ring + 2) % 24 < 5) / 5
    moves = proposal * np.minimum(1, np.exp((cost[:, None] - cost) / temperature))
    moves += np.diag(1 - moves.sum(axis=1))
    return np.linalg.matrix_power(moves, steps)[18]


def samples_boltzmann(names):
    def run(temperature, steps):
        start, rng = np.full(10_000, 18), np.random.default_rng(4)
        cost = names["landscape"].take
        return names["metropolis"](cost, names["hop"], start, [temperature] * steps, rng)

    return has_distribution(run(2, 300), names["boltzmann"](2)) and has_distribution(
        run(0.7, 30), ring_distribution(names, 0.7, 30)
    )


def test_metropolis_samples_the_boltzmann_distribution(names):
    assert samples_boltzmann(names)


@pytest.mark.parametrize(
    "fault",
    [
        ("metropolis", "new - now", "now - new"),
        ("metropolis", "-T *", "-1 / T *"),
        ("metropolis", "-T *", "0 *"),
        ("metropolis", "new[accept]", "now[accept]"),
        ("hop", "5 * rng", "4 * rng"),
    ],
)
def test_broken_chains_do_not(names, fault):
    assert not samples_boltzmann(broken(names, *fault))


def test_what_the_prose_says_of_the_ring(names):
    assert abs(ring_distribution(names, 1, 400) - names["boltzmann"](1)).sum() < 0.005
    assert names["boltzmann"](0.15)[:12].sum() > 0.99
    assert ring_distribution(names, 0.15, 1000)[:12].sum() < 0.02
    assert np.mean((names["low"] <= names["truth"]) & (names["truth"] <= names["high"])) < 0.5


def test_a_short_warm_up_leaves_a_bias_at_a_low_temperature_and_a_long_one_does_not(names):
    def bias(temperature, warm_up):
        kept = [
            ring_distribution(names, temperature, warm_up + k)[:12].sum()
            for k in range(25, 500, 50)
        ]
        return np.mean(kept) / names["boltzmann"](temperature)[:12].sum() - 1

    assert bias(0.3, 500) < -0.5
    assert abs(bias(1, 500)) < 0.005 and abs(bias(0.3, 8000)) < 0.005


def test_the_chains_in_fifty_dimensions_are_normal(names):
    points = names["points"]
    assert stats.kstest(points.ravel(), stats.norm.cdf).pvalue > LEVEL
    assert stats.kstest((points**2).sum(axis=1), stats.chi2(50).cdf).pvalue > LEVEL


def reversals_keep_the_uniform_distribution(names):
    tours, rng = np.tile(np.arange(4), (5000, 1)), np.random.default_rng(5)
    for _ in range(60):
        tours = names["reverse"](tours, rng)
    index = {order: k for k, order in enumerate(itertools.permutations(range(4)))}
    return has_distribution([index[tuple(tour)] for tour in tours], np.full(24, 1 / 24))


def test_reversals_reach_every_order_evenly(names):
    assert reversals_keep_the_uniform_distribution(names)
    never_the_last = broken(names, "reverse", "count * rng", "(count - 1) * rng")
    assert not reversals_keep_the_uniform_distribution(never_the_last)


@pytest.mark.parametrize("count", [3, 5, 8])
def test_the_exact_tour_against_every_tour(names, count):
    tours = np.array([(0, *rest) for rest in itertools.permutations(range(1, count))])
    table = names["shortest"](names["distance"][:count, :count])
    assert table == pytest.approx(names["length"](tours).min())


def last_tours(names, cost, schedules, counts, seed):
    """A group of new chains for each schedule. Running them together saves time."""
    rng = np.random.default_rng(seed)
    start = np.argsort(rng.random((sum(counts), 18)), axis=1)
    by_chain = (np.repeat(temperatures, counts) for temperatures in np.transpose(schedules))
    tours = names["metropolis"](names[cost], names["reverse"], start, by_chain, rng)
    assert (np.sort(tours) == np.arange(18)).all()
    return np.split(tours, np.cumsum(counts)[:-1])


@pytest.fixture(scope="module")
def excesses(names):
    """The relative excess over the shortest tour, after cooling and after three other schedules."""
    cold, cooling, hot = names["schedules"].values()
    groups = last_tours(names, "length", [cooling, cold, hot, cooling[::-1]], [200, 60, 60, 60], 6)
    return [names["length"](tours) / names["optimum"] - 1 for tours in groups]


def test_only_cooling_finds_the_shortest_tour(excesses):
    found = [abs(excess.min()) < 1e-9 and excess.mean() < 0.01 for excess in excesses]
    assert found == [True, False, False, False]


def test_cooling_overtakes_the_cold_chains_after_about_3000_steps(names):
    cold, cooling, _ = names["lengths"].mean(axis=2).T
    assert 2500 <= 250 * (1 + np.argmax(cooling[1:] < cold[1:])) <= 4000


def test_cooling_gains_nothing_on_the_regular_board(names):
    assert names["shortest"](names["gaps"]) == pytest.approx(36)
    schedules = [names["schedules"][name] for name in ("cold", "cooling")]
    cold, cooling = (
        np.mean(names["regular_length"](tours) < 36 + 1e-9)
        for tours in last_tours(names, "regular_length", schedules, [200, 200], 7)
    )
    assert cold > 0.85 and cooling < cold + 0.05


def test_restarts_do_about_as_well_as_cooling(names, excesses):
    (tours,) = last_tours(names, "length", [names["schedules"]["cold"][:1000]], [200 * 8], 7)
    best = names["length"](tours).reshape(200, 8).min(axis=1)
    restarted, cooled = np.mean(best < names["optimum"] + 1e-9), np.mean(excesses[0] < 1e-9)
    assert abs(restarted - cooled) < 0.15  # over three standard errors of the difference
