import pytest

from polar3lite._cli.clean import check_count

ROWS = [
    ("1.5 2.5\n", 2),
    ("1.5,2.5\r\n", 2),
    ("1,5;2,5\r", 2),
    ("name 1 + 2i 3 - 4i # 5 6 7\n", 2),
    ("[1, 2, 3, 4], ", 4),
    ("  [\n    1,\n    2\n  ],\n", 2),
    ("| 1 | 2 |\n", 2),
    ("1 ", 1),
]


@pytest.mark.slow
@pytest.mark.parametrize(("row", "entries"), ROWS)
def test_a_million_entries_are_let_through_and_three_million_are_refused(row, entries):
    check_count(row * (10**6 // entries), entry_a_line=False)
    with pytest.raises(ValueError, match=r"line \d+: .* size limit"):
        check_count(row * (3 * 10**6 // entries), entry_a_line=False)
