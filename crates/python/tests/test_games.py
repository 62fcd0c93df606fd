"""Equilibria and the core."""

import pytest

import concessions


def volunteers():
    game = concessions.Builder().total("done", {"x": 1, "y": 1})
    game.agent("A").controls("x").steps("x", {1: -4}).steps("done", {1: 5})
    game.agent("B").controls("y").steps("y", {1: -2}).steps("done", {1: 5})
    return game


def test_every_equilibrium_is_listed_best_first():
    found = concessions.equilibria(volunteers())
    assert (found.status, [one.welfare for one in found.equilibria]) == ("complete", [8, 6])
    assert concessions.equilibria(volunteers(), limit=1).status == "stopped"


def test_a_rival_equilibrium_gets_a_note():
    with pytest.warns(concessions.Note, match="another equilibrium"):
        concessions.Setting(volunteers().baseline("equilibrium"))


def test_the_core_shares_out_the_value_of_all():
    core = concessions.core(concessions.example("pollution"))
    assert core.empty is False
    assert sum(core.nucleolus.values()) == sum(core.shapley.values()) == core.values["Upland", "Coast", "Isles"]
    assert sum(core.transfers.values()) == 0
    assert "no group would reject" in concessions.report(concessions.example("pollution"), core=True)


def test_a_rounded_baseline_states_its_tolerance():
    game = concessions.Builder().baseline("equilibrium")
    game.agent("A").controls("x").sum("x", [{"power": (-1, 2.8)}, {"linear": [(1, 1)]}])
    assert 0 < concessions.solve(game).baseline.tolerance < 1e-9


def test_the_time_limit_ends_the_search_for_the_baseline():
    # The limit is looked at only now and then, so the search must be far longer than that on any machine.
    count = 30_000
    game = concessions.Builder().baseline("equilibrium")
    for agent in range(count):
        game.agent(f"a{agent}").controls(f"x{agent}").quadratic(f"x{agent}", 30, -3).quadratic(f"t{agent}", -1, -0.07)
        game.total(f"t{agent}", {f"x{agent * step % count}": 0.37 for step in (1, 7, 101, 1009)})
    with pytest.raises(concessions.SolveError, match="before an equilibrium"):
        concessions.solve(game, time_limit=0)
