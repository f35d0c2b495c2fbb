import json
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Work is spread only on Linux.")

# The test runner may have threads, so the work is done in a process that has none.
ON_THREE_CORES = """
import json, os, signal, sys
from rules_engine import workers
from rules_engine.errors import InputError, error

workers._LONG_FROM_ROWS, workers._WORTH_ONE_PROCESS = 0, 1e-9
os.sched_getaffinity = lambda _: {0, 1, 2}
"""


def printed(script, *arguments):
    command = [sys.executable, "-c", ON_THREE_CORES + script, *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, timeout=120).stdout)


def test_work_keeps_its_order_and_its_errors_and_outlives_a_lost_process():
    script = """
first = os.getpid()

def square(number):
    if number == 30:
        raise error("Not thirty.", None, "Try another.")
    if number == -2 and os.getpid() != first:
        os.kill(os.getpid(), signal.SIGKILL)
    return number**2

found = [workers.each_done(square, numbers, "Squaring", 0) for numbers in (range(30), range(-4, 4))]
found.append(first in workers.each_done(lambda _: os.getpid(), range(4), "Asking", 0))
try:
    workers.each_done(square, range(40), "Squaring", 0)
except InputError as failure:
    print(json.dumps([*found, str(failure)]))
"""
    squares, after_a_loss, by_the_first, message = printed(script)
    assert squares == [number**2 for number in range(30)]
    assert after_a_loss == [16, 9, 4, 1, 0, 1, 4, 9]
    assert not by_the_first
    assert "Not thirty. Try another" in message


def test_work_beside_gives_its_result_or_is_done_again_here():
    script = """
import multiprocessing, time
first = os.getpid()

def refuse():
    raise error("No.", None, "Try another.")

def vanish():
    return "here" if os.getpid() == first else os.kill(os.getpid(), signal.SIGKILL)

found = []
for work, seconds in ((os.getpid, 1), (os.getpid, 0), (vanish, 1), (refuse, 1)):
    with workers.meanwhile(work, seconds) as result:
        try:
            found.append({first: "first"}.get(answer := result(), answer))
        except InputError as failure:
            found.append(str(failure))
with workers.meanwhile(lambda: time.sleep(600), 1):
    running = len(multiprocessing.active_children())
print(json.dumps([*found, running, len(multiprocessing.active_children())]))
"""
    beside, too_short, after_a_loss, message, running, left_running = printed(script)
    assert isinstance(beside, int)
    assert (too_short, after_a_loss) == ("first", "here")
    assert "No. Try another" in message
    assert (running, left_running) == (1, 0)


def test_a_thread_does_its_own_work():
    script = """
import threading
done_by = []
ask = lambda: done_by.extend(workers.each_done(lambda _: os.getpid(), range(4), "Asking", 0))
thread = threading.Thread(target=ask)
thread.start()
thread.join()
print(json.dumps([os.getpid(), done_by]))
"""
    first, done_by = printed(script)
    assert done_by == [first] * 4


def test_a_fiscal_note_has_the_same_figures_on_any_number_of_cores(town):
    script = """
import rules_engine
from rules_engine.pricing.fiscal_note import fiscal_note
from rules_engine.pricing.opening import SHELF

found = [fiscal_note(rules_engine.price(*sys.argv[1:])).price.to_dict()]
SHELF.clear()
os.sched_getaffinity = lambda _: {0}
print(json.dumps([*found, fiscal_note(rules_engine.price(*sys.argv[1:])).price.to_dict()]))
"""
    valuation = town.valuation(salary_increase="{value: 4%, inferred: A guess., plausible: [3%, 5%]}")
    bill = town.bill("set: {parameters.accrual: 2.5%}", "set: {parameters.member_rate: 6%}")
    on_three, on_one = printed(script, valuation, bill)
    assert on_three == on_one
    assert all(section["total_cost"] for section in on_one["sections"])
    assert len(on_one["ranges"][0]["ends"]) == 2
    assert len(on_one["risk"]["sensitivities"]) == 6
