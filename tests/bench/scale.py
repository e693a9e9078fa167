#!/usr/bin/python3
"""Many stations against the replay server: the first poll, rounds with one new record each, the time to a webhook,
and the two routes that list every station.

--against BINARY measures another build of buoyd too."""
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

from daemon import ask, cpu_seconds, feed_server, memory_mb, started, subscribe, wait_for
from measure import arguments, percentile, report

options = arguments(__doc__, stations=1000, poll=100, backfill=0, clients=0, against="")
FIRST, SECOND, NOW = "2024-03-01T10:55Z", "2024-03-01T11:55Z", "2024-03-01T12:55Z"
AFTER_RESTART = "2024-03-01T13:55Z"
ROUTES = ["api/v1/stations", "metrics"]
MEMORY_MB = 60 if options.stations <= 10 else 200


def set_clock(server, now):
    print(now, file=server.stdin, flush=True)
    time.sleep(0.2)


def rule_for_the_last_record(server, scratch):
    """Limits around the height of the last record alone, so that it fires an alert at every station."""
    set_clock(server, NOW)
    urllib.request.urlretrieve(server.url + "/data/realtime2/10000.data_spec", scratch / "sample")
    set_clock(server, FIRST)
    rows = subprocess.check_output([options.buoyd, "params", scratch / "sample"], text=True, stderr=subprocess.DEVNULL).splitlines()
    height = float(rows[-1].split(",")[1])
    return f"hm0_m > {height - 1e-4} and hm0_m < {height + 1e-4}"


def config(server, scratch):
    text = f"listen = '127.0.0.1:0'\n[source.ndbc]\nurl = '{server.url}'\npoll = '{options.poll}s'\n"
    text += f"[[alert]]\nname = 'news'\nwhen = '{rule_for_the_last_record(server, scratch)}'\n"
    text += f"[[sink]]\nname = 'ops'\ntype = 'webhook'\nurl = '{server.url}/hook'\nrules = ['news']\n"
    for i in range(options.stations):
        text += f"[[station]]\nid = '{10000 + i}'\ndepth_m = 100\n" + ("since = 1996\n" if i < options.backfill else "")
    (scratch / "buoyd.toml").write_text(text)
    return scratch / "buoyd.toml"


def count(scratch, rows):
    return ask(scratch / "buoyd.db", "SELECT count(*) FROM " + rows)


def request_ms(daemon, route, encoding="gzip"):
    """Up to the reply's last byte. Prometheus and browsers ask for gzip."""
    began = time.perf_counter()
    urllib.request.urlopen(urllib.request.Request(f"{daemon.url}/{route}", headers={"Accept-Encoding": encoding})).read()
    return (time.perf_counter() - began) * 1000


def time_routes(daemon, when):
    for route in ROUTES:
        report(f"/{route} {when}", request_ms(daemon, route), "ms", below=100)


def time_routes_at_rest(daemon, repeats=5):
    for route in ROUTES:
        for encoding in ["identity", "gzip"]:
            spent = cpu_seconds(daemon)
            times = [request_ms(daemon, route, encoding) for _ in range(repeats)]
            report(f"/{route} at rest, {encoding}, median", percentile(times, 0.5), "ms", below=100)
            report("its CPU time", (cpu_seconds(daemon) - spent) * 1000 / repeats, "ms")


def wait_for_round(daemon, scratch, now):
    """Returns as soon as every station has the record that the server added at `now`."""
    stored = f"stations JOIN reports ON station = id AND time = unixepoch('{now}', '-5 minutes')"
    wait_for(lambda: count(scratch, stored) >= options.stations * 0.9, daemon)
    while count(scratch, stored) < options.stations and daemon.poll() is None:
        time.sleep(0.02)


def time_polls(daemon, server, scratch, began):
    clients = [subscribe(daemon.url, stalled=i % 10 == 0) for i in range(options.clients)]
    wait_for(lambda: count(scratch, "feeds WHERE name = 'ndbc' AND last_success") == options.stations, daemon)
    report(f"{options.stations} stations: first poll of 45 days with directions", time.perf_counter() - began, "s", below=120)
    report("its CPU time", cpu_seconds(daemon), "s")
    if not options.backfill:
        spent = cpu_seconds(daemon)
        set_clock(server, SECOND)
        wait_for_round(daemon, scratch, SECOND)
        report("a round with one new record each", cpu_seconds(daemon) - spent, "CPU s", below=5)
    spent = cpu_seconds(daemon)
    set_clock(server, NOW)
    delays = [float(server.stdout.readline()) for _ in range(options.stations)]
    if options.backfill:
        report("archives still being fetched at the end", options.backfill - count(scratch, "feeds WHERE name = 'ndbc history'"), "", above=1)
    else:
        report("a round in which each record also sends an alert", cpu_seconds(daemon) - spent, "CPU s")
    report("from the reply to the webhook, median", percentile(delays, 0.5), "ms")
    report("from the reply to the webhook, 99th percentile", percentile(delays, 0.99), "ms", below=100)
    report("peak memory", memory_mb(daemon), "MB", below=MEMORY_MB)
    time_routes(daemon, "for the first time, just after a round")
    report("/api/v1/overview", request_ms(daemon, "api/v1/overview"), "ms")
    time_routes_at_rest(daemon)
    report("peak memory after those", memory_mb(daemon), "MB", below=MEMORY_MB)
    for client in clients:
        client.close()


def time_restart(daemon, server, scratch):
    polled = f"feeds WHERE name = 'ndbc' AND last_success >= unixepoch('{AFTER_RESTART}')"
    wait_for(lambda: count(scratch, polled) == options.stations, daemon)
    time_routes(daemon, "just after a restart's first poll")
    spent = cpu_seconds(daemon)
    set_clock(server, AFTER_RESTART)
    wait_for_round(daemon, scratch, AFTER_RESTART)
    spent = cpu_seconds(daemon) - spent
    time_routes(daemon, "just after a round")
    report("that round, in which each alert also clears", spent, "CPU s")
    report("peak memory since the restart", memory_mb(daemon), "MB", below=MEMORY_MB)


def measure(binary):
    with tempfile.TemporaryDirectory() as scratch, feed_server(options, FIRST) as server:
        scratch = Path(scratch)
        command = [binary, "run", "--config", config(server, scratch), "--now"]
        began = time.perf_counter()
        with started([*command, NOW], stderr=subprocess.DEVNULL) as daemon:
            time_polls(daemon, server, scratch, began)
        if not options.backfill:
            with started([*command, AFTER_RESTART], stderr=subprocess.DEVNULL) as daemon:
                time_restart(daemon, server, scratch)


measure(options.buoyd)
if options.against:
    print(f"\nThe same with {options.against}:")
    measure(options.against)
