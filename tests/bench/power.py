#!/usr/bin/python3
"""Times the import of a year of simulated one-second power beside hourly seas, and the questions asked of it."""
import math
import random
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from measure import ROOT, arguments, report, run

options = arguments(__doc__, days=365)
START = datetime(2023, 1, 1)
hours = [START + timedelta(hours=hour) for hour in range(24 * options.days)]


def write_power(file):
    """Each hour repeats the same noise, which is quicker to write and no quicker to read."""
    noise = random.Random(1)
    rows = [f"{second // 60:02}:{second % 60:02}Z,{noise.gauss(80000, 40000):.0f}\n" for second in range(3600)]
    with file.open("w") as out:
        out.write("time,P_active\n")
        for hour in hours:
            stamp = f"{hour:%Y-%m-%dT%H}:"
            out.write(stamp + stamp.join(rows))


with tempfile.TemporaryDirectory() as scratch:
    scratch = Path(scratch)
    write_power(scratch / "power.csv")
    (scratch / "seas.csv").write_text("time,hm0_m,te_s\n" + "".join(
        f"{hour:%Y-%m-%dT%H:%MZ},{2.5 + math.sin(i / 30):.3f},{9 + 2 * math.sin(i / 47):.2f}\n" for i, hour in enumerate(hours)))
    where = ["--db", scratch / "power.db", "--station", "local:berth", "--now", f"{hours[-1]:%Y-%m-%dT%H}:59:59Z"]
    matrix = ["--matrix", ROOT / "config/example-matrix.csv"]
    run([options.buoyd, "import", *where, scratch / "seas.csv"])

    seconds, peak = run([options.buoyd, "import", *where, "--column", "P_active=measured_kw:W", scratch / "power.csv"])
    report(f"{options.days} days of one-second power: import", seconds, "s", below=60)
    report(f"{options.days} days of one-second power: peak memory", peak, "MB", below=100)
    report("on disk", (scratch / "power.db").stat().st_size / 1e6, "MB")
    for name, command in (("status", ["status"]), ("assess production", ["assess", "production", *matrix]),
                          ("assess operations", ["assess", "operations", *matrix])):
        report(name, run([options.buoyd, *command, *where])[0], "s")
