#!/usr/bin/python3
"""Times the reading of a full-size forecast file and the validation of ten hourly years, both made up here."""
import math
import random
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from measure import arguments, compare, report, run

options = arguments(__doc__)
noise = random.Random(1)
start = datetime(2010, 1, 1)


def block(values, width):
    return "".join("".join(f"{value:11.3E}" for value in values[i:i + width]) + "\n" for i in range(0, len(values), width))


def spectra():
    """385 steps of 50 bands by 36 directions, as GFS-Wave has."""
    text = "'WAVEWATCH III SPECTRA'     50    36     1 'made up'\n"
    text += block([0.035 * 1.07 ** i for i in range(50)], 8)
    text += block([math.radians((85 - 10 * i) % 360) for i in range(36)], 7)
    for hour in range(385):
        text += f"{start + timedelta(hours=hour):%Y%m%d %H}0000\n'46050     '  44.60-124.40     120.0   5.00 270.0   0.00   0.0\n"
        text += block([noise.random() / 10 for _ in range(1800)], 7)
    return text


def series():
    rows = (f"{start + timedelta(hours=hour):%Y-%m-%dT%H:%M}Z,{2 + math.sin(hour / 50) + noise.gauss(0, 0.1):.3f},"
            f"{9 + 2 * math.sin(hour / 77) + noise.gauss(0, 0.3):.2f}\n" for hour in range(87660))
    return "time,hm0_m,te_s\n" + "".join(rows)


with tempfile.TemporaryDirectory() as scratch:
    scratch = Path(scratch)
    for name, text in [("run.spec", spectra()), ("buoy.csv", series()), ("model.csv", series())]:
        (scratch / name).write_text(text)
    station = ["--db", scratch / "db", "--station", "46050"]
    run([options.buoyd, "import", *station, scratch / "buoy.csv"])
    run([options.buoyd, "import", *station, "--model", "ours", scratch / "model.csv"])
    idle, parsing, validating = compare([[options.buoyd, "--version"], [options.buoyd, "params", scratch / "run.spec"],
                                         [options.buoyd, "validate", *station, "--model", "ours"]])
    report("starting the process", idle[0], "s")
    report("a 385-step .spec file, whole process", parsing[0], "s", below=0.1)
    report("the same less the start", parsing[0] - idle[0], "s", below=0.1)
    report("validate on ten hourly years, whole process", validating[0], "s", below=1)
