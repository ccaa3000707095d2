"""Known matrices, written by real programs with their usual options, are never misread."""

import csv
import io
import json
from collections import Counter

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from polar3lite._cli.command import parser
from polar3lite._cli.interpret import interpret

TITLES = ["Stress tensor", "Run 17 of the test", "Matrix (3x3):", "Saved on 2026-01-05", "# a, b"]


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def by_pandas(rng, a):
    m, n = a.shape
    columns = pick(
        rng, None, list("uvwxyz")[:n], [f"sensor{k}" for k in range(n)], range(2020, 2020 + n)
    )
    dates = pd.date_range("2026-01-01", periods=m)
    index = pick(rng, None, None, list("abcdef")[:m], range(1, m + 1), dates)
    frame = pd.DataFrame(a, index, columns).rename_axis(pick(rng, None, None, "id"))
    has_index, has_header = rng.random(2) < 0.6
    # A lone number above or beside a single row or column has no sign that it is a label.
    has_index = has_index and (m > 1 or index is None)
    has_header = has_header and (n > 1 or not isinstance(columns, range))
    if rng.random() < 0.3:
        return frame.to_string(index=has_index, header=has_header, index_names=has_header)
    separator, decimal = pick(rng, ",.", ",.", ";.", ";,", "\t.", "\t,", " .", "|.")
    decimal = decimal if n > 1 else "."  # One column with decimal commas looks like two.
    quoting = pick(rng, csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC, csv.QUOTE_ALL)
    options = {"index": has_index, "header": has_header, "quoting": quoting}
    return frame.to_csv(sep=separator, decimal=decimal, **options)


def by_savetxt(rng, a):
    file = io.StringIO()
    options = {"fmt": pick(rng, "%.18e", "%.4f", "%10.4f", "%s")}
    options |= {"header": pick(rng, "", "x y z"), "footer": pick(rng, "", "the end")}
    np.savetxt(file, a, delimiter=pick(rng, " ", ",", ", ", "\t", ";"), **options)
    return file.getvalue()


def by_csv(rng, a):
    file = io.StringIO()
    dialect = pick(rng, "excel", "excel-tab", "unix")
    header = pick(rng, [], [list("uvwxyz")[: a.shape[1]]])
    csv.writer(file, dialect).writerows(header + a.tolist())
    return file.getvalue()


def by_printing(rng, a):
    rows = a.tolist()
    if np.isrealobj(a) and rng.random() < 0.2:
        return json.dumps({"name": "A", "data": rows}, indent=2)
    return pick(rng, str(a), repr(a), str(rows), f"A = {rows}")


def by_mmwrite(rng, a):
    scipy.io.mmwrite(file := io.BytesIO(), pick(rng, a, scipy.sparse.coo_array(a)), comment="1 2")
    return file.getvalue().decode()


@pytest.mark.parametrize("writer", [by_pandas, by_savetxt, by_csv, by_printing, by_mmwrite])
def test_the_result_is_that_matrix_or_a_refusal(rng, writer):
    args, outcomes = parser().parse_args([]), Counter()
    for _ in range(1500 if writer is by_pandas else 500):
        shape = rng.integers(1, 7, 2)
        a = np.round(rng.normal(size=shape) * pick(rng, 1, 30, 2000), pick(rng, 0, 2, 4))
        if writer is not by_pandas and rng.random() < 0.4:
            a = pick(rng, a.astype(int), a + 1j * a[::-1])
        text = writer(rng, a)
        if writer is not by_mmwrite and text[0] != "{" and rng.random() < 0.3:
            text = f"{pick(rng, *TITLES)}\n{text}"
        try:
            found = interpret(text, args, [])["a"]
        except ValueError:
            outcomes["refused"] += 1
        else:
            outcomes["read"] += 1
            assert found == a.tolist(), text
    assert outcomes["read"] > (1.5 if writer is by_pandas else 15) * outcomes["refused"]
