#!/usr/bin/python3
"""Times `buoyd params` beside the NumPy reference and beside zcat, on the same files."""
from measure import arguments, compare, report

options = arguments(__doc__)
ndbc = options.data / "data/ndbc"
reference = ["/usr/bin/python3", options.data / "reference/reference.py"]

for name, depth, files, how in [
    ("46022, 21 years", 631, sorted((ndbc / "swden").glob("46022w*")), ["--each"]),
    ("41010, a directional year", 873, [ndbc / f"directional/41010{letter}2019.txt.gz" for letter in "wdijk"], []),
]:
    ours, baseline, zcat = compare([[options.buoyd, "params", "--depth", depth, *files],
                                    [*reference, "--depth", depth, *how, *files], ["zcat", *files]], rounds=5)
    report(f"{name}: buoyd", ours[0], "s")
    report(f"{name}: reference", baseline[0], "s")
    report(f"{name}: speed against the reference", baseline[0] / ours[0], "times", above=8)
    report(f"{name}: time against zcat", ours[0] / zcat[0], "times")
    report(f"{name}: peak memory", ours[1], "MB", below=100)
