#!/usr/bin/python3
"""Times `buoyd backtest` beside the NumPy baseline on real archives, and planning and the job form after five years."""
import statistics
import subprocess
import tempfile
from pathlib import Path

from measure import arguments, compare, report, run

options = arguments(__doc__, rounds=3)

with tempfile.TemporaryDirectory() as scratch:
    for site, limit in [("vitoria", 1.75), ("fortaleza", 2.0), ("itajai", 2.5), ("santos", 2.5)]:
        folder = options.data / "data/archives" / site
        where = ["--db", Path(scratch, site + ".db"), "--station", "local:" + site]
        run([options.buoyd, "import", *where, folder / "observed.csv.gz"])
        run([options.buoyd, "import", *where, "--model", "gefs", folder / "forecast.csv.gz"])
        ours, baseline = compare([[options.buoyd, "backtest", *where, "--when", f"hm0_m < {limit}", "--duration", "12h"],
                                  ["/usr/bin/python3", options.data / "reference/chances.py", folder, limit]], options.rounds)
        report(f"{site}: backtest", ours[0], "s")
        report(f"{site}: speed against the baseline", baseline[0] / ours[0], "times", above=5)
        report(f"{site}: peak memory", ours[1], "MB", below=200)

    config = Path(scratch, "buoyd.toml")
    config.write_text("station = [{id = 'local:berth'}]\nactivity = [{name = 'lift', when = 'hm0_m < 1.8', duration = '12h'}]")
    subprocess.run(["cmake", "--build", options.build, "--target", "bench_planner"], check=True, stdout=subprocess.DEVNULL)
    printed = subprocess.run([options.build / "bench_planner", config], check=True, capture_output=True, text=True).stdout
    timed = [line.split() for line in printed.splitlines() if not line.startswith("[")]
    first, *later = (float(ms) for label, ms in timed if label == "plan")
    forms = [float(ms) for label, ms in timed if label == "form"]
    report("five years of cycles: the first plan after a start", first, "ms")
    report("five years of cycles: a new cycle, median", statistics.median(later), "ms")
    report("five years of cycles: a new cycle, longest", max(later), "ms", below=100)
    report("five years of cycles: the form for a new job, median", statistics.median(forms), "ms")
    report("five years of cycles: the form for a new job, longest", max(forms), "ms", below=200)
