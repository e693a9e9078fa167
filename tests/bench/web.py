#!/usr/bin/python3
"""Chart requests on 21 years of records, while 500 clients follow the event stream and a tenth of them never read."""
import random
import select
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

from daemon import feed_server, memory_mb, started, subscribe
from measure import arguments, percentile, report, run

options = arguments(__doc__, clients=500)
NOW = "2024-03-01T12:55Z"
choice = random.Random(1)


def timed(url):
    began = time.perf_counter()
    urllib.request.urlopen(url).read()
    return 1000 * (time.perf_counter() - began)


def period():
    first = choice.randint(1997, 2017)
    return choice.choice([f"from={first}-03-01&to={first}-03-07", f"from={first}-02&to={first}-03", f"from={first}&to={first}", "from=1996"])


def wait_for_record(clients):
    waiting = select.poll()
    left = {client.fileno(): client for client in clients}
    for descriptor in left:
        waiting.register(descriptor, select.POLLIN)
    while left and (ready := waiting.poll(10000)):
        for descriptor, _ in ready:
            if b"event: record" in left[descriptor].recv(1 << 20):
                waiting.unregister(descriptor)
                del left[descriptor]
    return len(clients) - len(left)


with tempfile.TemporaryDirectory() as scratch, feed_server(options, "2024-03-01T11:55Z") as server:
    config = Path(scratch) / "buoyd.toml"
    config.write_text(f"listen = '127.0.0.1:0'\n[source.ndbc]\nurl = '{server.url}'\npoll = '1s'\n[[station]]\nid = '46022'\ndepth_m = 631\n")
    run([options.buoyd, "import", "--config", config, "--station", "46022", options.data / "data/ndbc/swden"])
    run([options.buoyd, "run", "--once", "--config", config, "--now", NOW])
    with started([options.buoyd, "run", "--config", config, "--now", NOW], stderr=subprocess.DEVNULL) as daemon:
        stalled = [subscribe(daemon.url, True) for _ in range(options.clients // 10)]
        reading = [subscribe(daemon.url, False) for _ in range(options.clients - len(stalled))]
        for name, route in [("a series", "series?quantity=j_kw_m&"), ("a spectrogram", "spectrogram?")]:
            delays = [timed(f"{daemon.url}/api/v1/stations/46022/{route}{period()}") for _ in range(200)]
            report(f"{name} of a week to 28 years, 99th percentile", percentile(delays, 0.99), "ms", below=100)
        print(NOW, file=server.stdin, flush=True)
        report("reading clients that were told of a new record", wait_for_record(reading), "", above=len(reading))
        report("peak memory", memory_mb(daemon), "MB")
