"""polar3lite beside the papers' printed tables."""

import pytest
from papers import survey, tables

from polar3lite._solvers import rational

pytestmark = pytest.mark.slow


def test_newtons_counts_are_within_one_of_the_printed_pair():
    rows = [r for r in survey.printed() if r["method"] == "newton" and r["example"] < "5"]
    assert {(row["example"], row["n"]) for row in rows} == {
        (example, n) for example in "1234" for n in ("5", "20")
    }
    for row in rows:
        pair = [int(row[f"{eps}_iterations"]) for eps in ("coarse", "fine")]
        assert min(pair) - 1 <= survey.rerun(row)["iterations"] <= max(pair) + 1, row


@pytest.mark.parametrize("table", tables.WORST)
def test_the_default_method_is_no_worse_than_printed(table):
    for name, (_, ours, _) in tables.worst_errors(table, 100).items():
        assert 0 < ours <= tables.WORST[table][name][1]


def test_hall2_takes_the_printed_counts():
    rows = [r for r in survey.printed() if (r["method"], r["scaling"]) == ("halley", "none")]
    assert len(rows) == 11
    for row in rows[:9]:  # The other two matrices are singular to working precision.
        pair = [int(row[f"{eps}_iterations"]) for eps in ("coarse", "fine")]
        assert min(pair) <= survey.rerun(row)["iterations"] <= max(pair), row


def test_dubrulles_iteration_usually_saves_one_step():
    assert survey.steps_saved(60).most_common(1)[0][0] == 1


def test_the_main_branch_alone_fails_near_rank_one_as_in_table_5_2():
    alone, whole, _ = tables.forward_errors(1e-16)
    assert whole < 1e-8 < 1e-4 < alone


def test_halleys_printed_counts_need_another_start(monkeypatch):
    """With α = 1 / (√n ‖A‖∞), which is (33) divided by n, they are all met."""

    def missed():
        rows = [row for row in survey.printed() if row["method"] == "halley"]
        rows = [row for row in rows if not row["scaling"]]
        pairs = [[int(row[f"{eps}_iterations"]) for eps in ("coarse", "fine")] for row in rows]
        counts = [survey.rerun(row)["iterations"] for row in rows]
        return sum(not min(pair) <= k <= max(pair) for k, pair in zip(counts, pairs))

    assert missed() > 5
    norm = rational.infinity_norm
    monkeypatch.setattr(rational, "infinity_norm", lambda a: len(a) * norm(a))
    assert missed() == 0
