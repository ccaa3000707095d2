import pytest
from runtimes import board_types

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("function", "status"), [("atan2", 0), ("hypot", 1)])
def test_what_micropython_lacks_fails_the_check(tmp_path, capfd, function, status):
    path = tmp_path / "sample.py"
    path.write_text(f"import math\n\nx = math.{function}(3.0, 4.0)\n")
    assert board_types.main([str(path)]) == status
    assert ("hypot" in capfd.readouterr().out) == bool(status)
