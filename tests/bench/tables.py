#!/usr/bin/python3
"""Times `params` and `import` on long tables of made-up numbers. It needs no real files, and 4 GB in TMPDIR."""
import math
import tempfile
from datetime import date, timedelta
from pathlib import Path

from measure import arguments, report, run

options = arguments(__doc__, rows=2_000_000)


def write_table(path, header, rows, step_s, cells):
    """A row every `step_s` seconds from 1980. The values repeat after 10,007 rows."""
    clocks = [f"T{s // 3600:02}:{s // 60 % 60:02}:{s % 60:02}Z," for s in range(0, 86400, step_s)]
    values = [cells(row) + "\n" for row in range(10_007)]
    with path.open("w") as file:
        file.write(header + "\n")
        for first in range(0, rows, len(clocks)):
            day = (date(1980, 1, 1) + timedelta(days=first // len(clocks))).isoformat()
            file.write("".join(day + clock + values[row % len(values)] for row, clock in zip(range(first, rows), clocks)))
    return path


def sea(row):
    swell = math.sin(2 * math.pi * 7 * row / 10_007)
    return f"{2.5 + swell + 0.05 * math.sin(row):.2f},{9 + swell + 0.3 * math.cos(row):.2f},{11 + swell:.2f}"


with tempfile.TemporaryDirectory() as scratch:
    scratch = Path(scratch)
    header = "time,hm0_m,te_s,tp_s"
    table = write_table(scratch / "seas.csv", header, options.rows, 300, sea)
    seconds, peak = run([options.buoyd, "params", table])
    report(f"params, {options.rows} rows", seconds, "s", below=3)
    report(f"params, {options.rows} rows: peak memory", peak, "MB", below=100)

    where = ["--station", "local:berth", "--depth", 50, "--now", "2199"]
    seconds, imported = run([options.buoyd, "import", "--db", scratch / "seas.db", *where, table])
    report(f"import, {options.rows} rows", seconds, "s")
    report(f"import, {options.rows} rows: peak memory", imported, "MB", below=100)

    seconds, tenfold = run([options.buoyd, "params", write_table(table, header, 10 * options.rows, 300, sea)])
    report("params, ten times the rows", seconds, "s")
    report("params, ten times the rows: peak memory", tenfold, "MB", below=1.1 * peak)
