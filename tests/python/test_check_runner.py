"""How the driver of the C checks counts what they did."""

import pytest
from support import BUILD, output_of


@pytest.mark.parametrize(("check", "verdict"), [("same-bits", "skipped"), ("defaults", "passed")])
def test_a_check_passes_only_if_it_compared_something(check, verdict):
    """With one instruction set, same-bits has nothing to compare it with."""
    report = output_of(BUILD / "checks", "--brief", "--isa", "scalar", "--only", check)
    name, trials, _, comparisons, *_, outcome = report.splitlines()[-1].split()
    assert (name, outcome) == (check, verdict)
    assert int(trials) > 0
    assert (int(comparisons) > 0) == (verdict == "passed")
