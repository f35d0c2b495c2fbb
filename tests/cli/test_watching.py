import json

from rules_engine.cli import watching
from tests.small_plan import pensioner


def test_each_save_prices_again_and_a_fault_waits_for_the_next(small, pension, monkeypatch):
    """A yearly increase of 25% makes the annuity 1 + 0.8 + 0.4 = 2.2, and one of 150% makes it 1 + 1.6 + 1.6."""

    def save(amount):
        return small.bill(add={"increases.cola": {"amount": amount}})

    edits = [
        lambda: save("150% * alowance"),
        lambda: save("150% * allowance"),
        lambda: small.valuation(pensioner(benefit=10_000)),
    ]

    def sleep(seconds):
        """The user types while the watcher waits, but not while it lets a save settle."""
        if seconds == watching._PAUSE_SECONDS:
            if not edits:
                raise KeyboardInterrupt
            edits.pop(0)()

    monkeypatch.setattr(watching.time, "sleep", sleep)
    ran = pension("price", small.valuation(pensioner(benefit=1_000)), save("25% * allowance"), "--watch", "--json")
    results = json.loads("[" + ran.stdout.replace("\n}\n{", "},{") + "]")
    assert [round(result["after"]["accrued_liability"]["total"]) for result in results] == [2_200, 4_200, 42_000]
    assert (ran.exit_code, ran.stderr.count("`alowance` is not defined")) == (0, 1)


def test_with_no_file_to_watch_it_stops(pension):
    ran = pension("price", "no-such-valuation", "no-such-bill", "--watch")
    assert ran.exit_code == 1
    assert "Watching" not in ran.stderr
