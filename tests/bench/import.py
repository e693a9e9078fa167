#!/usr/bin/python3
"""Times `buoyd import` into a new database beside the NumPy reference merely printing the same files."""
import gzip
import sqlite3
import statistics
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from measure import arguments, report, run

options = arguments(__doc__)
files = sorted((options.data / "data/ndbc/swden").glob("46022w*"))


def imported(database, inputs):
    return run([options.buoyd, "import", "--db", database, "--station", "46022", "--depth", 631, "--now", "2199", *inputs])


def bytes_per_record(database):
    with sqlite3.connect(database) as connection:
        return database.stat().st_size / connection.execute("SELECT count(*) FROM sea_states").fetchone()[0]


def tenfold(folder):
    """The same rows ten times over, given new times half an hour apart."""
    time = datetime(2000, 1, 1)
    for copy in range(10):
        for file in files:
            header, *rows = gzip.decompress(file.read_bytes()).decode().splitlines()
            stamp = 5 if header.split()[4] == "mm" else 4
            lines = ["#YY MM DD hh mm " + header.split(None, stamp)[-1]]
            for row in rows:
                time += timedelta(minutes=30)
                lines.append(f"{time:%Y %m %d %H %M} {row.split(None, stamp)[-1]}")
            (folder / f"46022w{copy}{file.stem[6:]}").write_text("\n".join(lines) + "\n")


with tempfile.TemporaryDirectory() as scratch:
    scratch = Path(scratch)
    ours, baseline = zip(*[(imported(scratch / f"{round}.db", files),
                            run(["/usr/bin/python3", options.data / "reference/reference.py", "--depth", 631, "--each", *files]))
                           for round in range(3)])
    printing = statistics.median(seconds for seconds, _ in baseline)
    report("21 years: the reference prints them", printing, "s")
    report("21 years: import", statistics.median(seconds for seconds, _ in ours), "s", below=printing)
    report("21 years: peak memory", max(peak for _, peak in ours), "MB", below=150)

    imported(scratch / "47.db", [file for file in files if file.name[6:10].isdigit() and int(file.name[6:10]) >= 2008])
    report("on disk for a 47-band record", bytes_per_record(scratch / "47.db"), "bytes", below=400)

    (scratch / "tenfold").mkdir()
    tenfold(scratch / "tenfold")
    seconds, peak = imported(scratch / "tenfold.db", [scratch / "tenfold"])
    report("ten times the data: import", seconds, "s")
    report("ten times the data: peak memory", peak, "MB", below=150)
