#include "store/migrations.h"

#include <array>

namespace buoyd::store {
namespace {

// Times are Unix seconds. Blobs are little-endian IEEE arrays. Only the views are a public interface.
constexpr const char* observations = R"sql(
CREATE TABLE properties (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE stations (
  id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, added INTEGER NOT NULL,
  title TEXT NOT NULL DEFAULT '', wmo_id TEXT NOT NULL DEFAULT '', latitude REAL, longitude REAL, depth_m REAL,
  settings TEXT NOT NULL,            -- JSON: what the derived values were computed with
  recomputed_to INTEGER              -- not NULL while they are being computed again
);

CREATE TABLE grids (id INTEGER PRIMARY KEY, bands BLOB NOT NULL UNIQUE);  -- float64 centres, then widths

CREATE TABLE records (
  station INTEGER NOT NULL, time INTEGER NOT NULL, qc INTEGER NOT NULL,
  hm0_m REAL, te_s REAL, tp_s REAL, tz_s REAL, j_kw_m REAL, eps0 REAL, theta_j_deg REAL, d_theta REAL,
  output_kw REAL, absorbable_kw REAL, qc_reason TEXT,
  fingerprint INTEGER NOT NULL, low_frequency_share REAL NOT NULL, negative INTEGER NOT NULL,
  provider_flag INTEGER NOT NULL, rank INTEGER NOT NULL,
  given INTEGER NOT NULL,            -- bit i: the source stated the i-th parameter
  directions INTEGER NOT NULL,       -- a hash of the moments; 0 without them
  depth_m REAL,                      -- as the source stated it
  PRIMARY KEY (station, time)
) WITHOUT ROWID;

CREATE TABLE spectra (
  station INTEGER NOT NULL, time INTEGER NOT NULL, grid INTEGER NOT NULL,
  density BLOB NOT NULL,             -- float32 for each band
  moments BLOB,                      -- float32 a1, b1, a2, b2 for each band
  UNIQUE (station, time)
);

CREATE TABLE reports (
  station INTEGER NOT NULL, time INTEGER NOT NULL, kind INTEGER NOT NULL, rank INTEGER NOT NULL,
  wind_m_s REAL, wind_dir_deg REAL, anemometer_m_s REAL, gust_m_s REAL,
  reported_hs_m REAL, reported_tp_s REAL, reported_dir_deg REAL, pressure_hpa REAL, air_temp_c REAL, water_temp_c REAL,
  water_level_m REAL, predicted_level_m REAL, current_m_s REAL, current_dir_deg REAL, drift_m REAL,
  PRIMARY KEY (station, time, kind)
) WITHOUT ROWID;

-- Sums of each UTC day's usable values, so that long windows and charts need not read every record.
CREATE TABLE days (
  station INTEGER NOT NULL, quantity TEXT NOT NULL, day INTEGER NOT NULL,
  count INTEGER NOT NULL, hours REAL NOT NULL, sum REAL NOT NULL, east_sum REAL NOT NULL,
  min REAL NOT NULL, max REAL NOT NULL, suspect INTEGER NOT NULL,
  PRIMARY KEY (station, quantity, day)
) WITHOUT ROWID;

CREATE TABLE feeds (
  station TEXT NOT NULL, name TEXT NOT NULL, last_try INTEGER, last_success INTEGER, next_try INTEGER,
  failures INTEGER NOT NULL, error TEXT NOT NULL, last_error TEXT NOT NULL, last_error_time INTEGER,
  bad_rows INTEGER NOT NULL,
  PRIMARY KEY (station, name)
) WITHOUT ROWID;

-- The newest changes, by any process, for event streams to follow.
CREATE TABLE changes (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, station TEXT NOT NULL);

CREATE VIEW sea_states AS
SELECT s.name AS station, strftime('%Y-%m-%dT%H:%M:%SZ', r.time, 'unixepoch') AS time,
       hm0_m, te_s, tp_s, tz_s, j_kw_m, eps0, theta_j_deg, d_theta, qc, qc_reason, output_kw, absorbable_kw
FROM stations s JOIN records r ON r.station = s.id;

CREATE VIEW station_reports AS
SELECT s.name AS station, strftime('%Y-%m-%dT%H:%M:%SZ', r.time, 'unixepoch') AS time,
       wind_m_s, wind_dir_deg, anemometer_m_s, gust_m_s, reported_hs_m, reported_tp_s, reported_dir_deg, pressure_hpa,
       air_temp_c, water_temp_c, water_level_m, predicted_level_m, current_m_s, current_dir_deg, drift_m
FROM stations s JOIN reports r ON r.station = s.id;
)sql";

constexpr const char* alerts = R"sql(
CREATE TABLE alert_states (
  station INTEGER NOT NULL, rule TEXT NOT NULL, firing INTEGER NOT NULL, announced_firing INTEGER NOT NULL,
  changes INTEGER NOT NULL, evaluated INTEGER, pending_since INTEGER, changed INTEGER, detail TEXT NOT NULL, value REAL,
  PRIMARY KEY (station, rule)
) WITHOUT ROWID;

CREATE TABLE messages (
  serial INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, type TEXT NOT NULL, time INTEGER NOT NULL,
  created INTEGER NOT NULL, station TEXT NOT NULL, station_name TEXT NOT NULL, rule TEXT NOT NULL, topic TEXT NOT NULL,
  severity TEXT NOT NULL, title TEXT NOT NULL, text TEXT NOT NULL, valid_until INTEGER,
  fields TEXT NOT NULL,              -- JSON
  outcome TEXT NOT NULL              -- announced, history, silenced or data
);
CREATE INDEX messages_by_topic ON messages (topic, serial) WHERE outcome != 'data';

CREATE TABLE deliveries (
  serial INTEGER PRIMARY KEY, message INTEGER NOT NULL, sink TEXT NOT NULL,
  state TEXT NOT NULL,               -- pending, delivered, refused or superseded
  attempts INTEGER NOT NULL DEFAULT 0, last_try INTEGER, next_try INTEGER, error TEXT NOT NULL DEFAULT '',
  UNIQUE (message, sink)
);
CREATE INDEX outbox ON deliveries (sink, serial) WHERE state = 'pending';

CREATE TABLE silences (
  id INTEGER PRIMARY KEY AUTOINCREMENT, rule TEXT NOT NULL, station TEXT NOT NULL,  -- empty: any
  created INTEGER NOT NULL, until INTEGER NOT NULL, comment TEXT NOT NULL
);

CREATE VIEW alert_history AS
SELECT id, strftime('%Y-%m-%dT%H:%M:%SZ', time, 'unixepoch') AS time, type, station, rule, severity, title, text, outcome
FROM messages WHERE outcome != 'data';
)sql";

constexpr const char* forecasts = R"sql(
CREATE TABLE forecasts (
  id INTEGER PRIMARY KEY, station INTEGER NOT NULL, model TEXT NOT NULL,
  cycle INTEGER NOT NULL,            -- 0 for the model's hindcast
  arrived INTEGER NOT NULL, revision INTEGER NOT NULL, thinned INTEGER NOT NULL DEFAULT 0,
  point TEXT NOT NULL, latitude REAL, longitude REAL,
  UNIQUE (station, model, cycle)
);
CREATE INDEX unthinned_forecasts ON forecasts (station, model, cycle) WHERE thinned = 0;

CREATE TABLE forecast_points (
  forecast INTEGER NOT NULL, time INTEGER NOT NULL,
  hm0_m REAL, te_s REAL, tp_s REAL, tz_s REAL, j_kw_m REAL, eps0 REAL, theta_j_deg REAL, d_theta REAL,
  wind_m_s REAL, wind_dir_deg REAL, hm0_spread_m REAL, tp_spread_s REAL, wind_spread_m_s REAL,
  estimated INTEGER NOT NULL, given INTEGER NOT NULL, depth_m REAL,
  PRIMARY KEY (forecast, time)
) WITHOUT ROWID;

CREATE TABLE forecast_spectra (
  forecast INTEGER NOT NULL, time INTEGER NOT NULL, grid INTEGER, density BLOB, moments BLOB,
  partitions BLOB,                   -- for each: float32 height, period, direction, wind fraction; int32 growing
  UNIQUE (forecast, time)
);

CREATE TABLE calibrations (
  station INTEGER NOT NULL, model TEXT NOT NULL, month INTEGER NOT NULL, gamma REAL NOT NULL, kb REAL NOT NULL,
  PRIMARY KEY (station, model, month)
) WITHOUT ROWID;

CREATE TABLE receipts (
  station INTEGER NOT NULL, scope TEXT NOT NULL, receipt TEXT NOT NULL, PRIMARY KEY (station, scope, receipt)
) WITHOUT ROWID;

CREATE VIEW model_states AS
SELECT s.name AS station, f.model, strftime('%Y-%m-%dT%H:%M:%SZ', nullif(f.cycle, 0), 'unixepoch') AS cycle,
       strftime('%Y-%m-%dT%H:%M:%SZ', p.time, 'unixepoch') AS time, (p.time - nullif(f.cycle, 0)) / 3600.0 AS lead_h,
       hm0_m, te_s, tp_s, tz_s, j_kw_m, eps0, theta_j_deg, d_theta, wind_m_s, wind_dir_deg,
       hm0_spread_m, tp_spread_s, wind_spread_m_s, estimated
FROM stations s JOIN forecasts f ON f.station = s.id JOIN forecast_points p ON p.forecast = f.id;
)sql";

constexpr const char* windows = R"sql(
CREATE TABLE windows (
  id TEXT PRIMARY KEY, station INTEGER NOT NULL, activity TEXT NOT NULL, starts INTEGER NOT NULL, ends INTEGER NOT NULL,
  chance REAL, cancelled INTEGER NOT NULL, confirmed INTEGER NOT NULL, buoy_silent INTEGER NOT NULL,
  broken INTEGER NOT NULL, sequence INTEGER NOT NULL, updated INTEGER NOT NULL, cycle INTEGER NOT NULL
);
CREATE INDEX windows_by_end ON windows (station, ends);

-- The first chance that was announced for each span of time.
CREATE TABLE promises (
  station INTEGER NOT NULL, activity TEXT NOT NULL, limits TEXT NOT NULL, ends INTEGER NOT NULL,
  starts INTEGER NOT NULL, chance REAL NOT NULL,
  PRIMARY KEY (station, activity, limits, ends, starts)
) WITHOUT ROWID;

-- Silenced messages that may still have to go out when their silence ends.
CREATE TABLE held (message INTEGER PRIMARY KEY);

CREATE VIEW weather_windows AS
SELECT w.id, s.name AS station, activity, strftime('%Y-%m-%dT%H:%M:%SZ', starts, 'unixepoch') AS starts,
       strftime('%Y-%m-%dT%H:%M:%SZ', ends, 'unixepoch') AS ends, chance, confirmed, cancelled
FROM stations s JOIN windows w ON w.station = s.id;
)sql";

// `suspect` and `failed` have a bit for each quantity, as `given` has.
constexpr const char* value_flags = R"sql(
ALTER TABLE records ADD COLUMN lowest_hz REAL NOT NULL DEFAULT 0;
ALTER TABLE records ADD COLUMN highest_hz REAL NOT NULL DEFAULT 0;
ALTER TABLE records ADD COLUMN suspect INTEGER NOT NULL DEFAULT 0;
ALTER TABLE reports ADD COLUMN suspect INTEGER NOT NULL DEFAULT 0;
ALTER TABLE reports ADD COLUMN failed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE reports ADD COLUMN qc_reason TEXT;  -- "quantity: reason" for each flagged value, joined by "; "

-- The last 59 days of each station's measurements are to be checked again. Kind 3 is the predicted tide.
UPDATE stations SET recomputed_to = (
  SELECT max(newest) - 59 * 86400 FROM (
    SELECT max(time) AS newest FROM records WHERE station = stations.id
    UNION ALL SELECT max(time) FROM reports WHERE station = stations.id AND kind != 3))
WHERE recomputed_to IS NULL;

DROP VIEW station_reports;
CREATE VIEW station_reports AS
SELECT s.name AS station, strftime('%Y-%m-%dT%H:%M:%SZ', r.time, 'unixepoch') AS time,
       CASE failed >> 10 & 1 WHEN 0 THEN wind_m_s END AS wind_m_s,
       CASE failed >> 11 & 1 WHEN 0 THEN wind_dir_deg END AS wind_dir_deg,
       CASE failed >> 12 & 1 WHEN 0 THEN anemometer_m_s END AS anemometer_m_s,
       CASE failed >> 13 & 1 WHEN 0 THEN gust_m_s END AS gust_m_s,
       CASE failed >> 14 & 1 WHEN 0 THEN reported_hs_m END AS reported_hs_m,
       CASE failed >> 15 & 1 WHEN 0 THEN reported_tp_s END AS reported_tp_s,
       CASE failed >> 16 & 1 WHEN 0 THEN reported_dir_deg END AS reported_dir_deg,
       CASE failed >> 17 & 1 WHEN 0 THEN pressure_hpa END AS pressure_hpa,
       CASE failed >> 18 & 1 WHEN 0 THEN air_temp_c END AS air_temp_c,
       CASE failed >> 19 & 1 WHEN 0 THEN water_temp_c END AS water_temp_c,
       CASE failed >> 20 & 1 WHEN 0 THEN water_level_m END AS water_level_m,
       CASE failed >> 21 & 1 WHEN 0 THEN predicted_level_m END AS predicted_level_m,
       CASE failed >> 22 & 1 WHEN 0 THEN current_m_s END AS current_m_s,
       CASE failed >> 23 & 1 WHEN 0 THEN current_dir_deg END AS current_dir_deg,
       CASE failed >> 24 & 1 WHEN 0 THEN drift_m END AS drift_m
FROM stations s JOIN reports r ON r.station = s.id;

CREATE VIEW report_flags AS
WITH bits (quantity, bit) AS (VALUES
  ('wind_m_s', 10), ('wind_dir_deg', 11), ('anemometer_m_s', 12), ('gust_m_s', 13), ('reported_hs_m', 14),
  ('reported_tp_s', 15), ('reported_dir_deg', 16), ('pressure_hpa', 17), ('air_temp_c', 18), ('water_temp_c', 19),
  ('water_level_m', 20), ('predicted_level_m', 21), ('current_m_s', 22), ('current_dir_deg', 23), ('drift_m', 24)),
flagged AS (
  SELECT station, time, quantity, 3 + (failed >> bit & 1) AS qc,
         substr(qc_reason || '; ', instr('; ' || qc_reason, '; ' || quantity || ': ') + length(quantity) + 2) AS rest
  FROM reports JOIN bits WHERE qc_reason NOT NULL AND (suspect | failed) >> bit & 1)
SELECT s.name AS station, strftime('%Y-%m-%dT%H:%M:%SZ', f.time, 'unixepoch') AS time, quantity, qc,
       substr(rest, 1, instr(rest, '; ') - 1) AS qc_reason
FROM stations s JOIN flagged f ON f.station = s.id;
)sql";

constexpr const char* job_chances = R"sql(
ALTER TABLE windows ADD COLUMN job_chance REAL;
ALTER TABLE windows ADD COLUMN best_chance REAL;
ALTER TABLE windows ADD COLUMN best_start INTEGER;
ALTER TABLE windows ADD COLUMN unconfirmed_since INTEGER;
ALTER TABLE windows ADD COLUMN closed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE windows ADD COLUMN merged_into TEXT NOT NULL DEFAULT '';

-- These never again announce a window on alpha alone.
CREATE TABLE activities_with_chances (
  station INTEGER NOT NULL, activity TEXT NOT NULL, PRIMARY KEY (station, activity)
) WITHOUT ROWID;
INSERT INTO activities_with_chances SELECT DISTINCT station, activity FROM windows WHERE chance NOT NULL;

DROP VIEW weather_windows;
CREATE VIEW weather_windows AS
SELECT w.id, s.name AS station, activity, strftime('%Y-%m-%dT%H:%M:%SZ', starts, 'unixepoch') AS starts,
       strftime('%Y-%m-%dT%H:%M:%SZ', ends, 'unixepoch') AS ends, chance, confirmed, cancelled,
       job_chance, nullif(merged_into, '') AS merged_into
FROM stations s JOIN windows w ON w.station = s.id;
)sql";

constexpr const char* set_aside = R"sql(
CREATE INDEX set_aside ON deliveries (sink, serial) WHERE state = 'refused';
)sql";

constexpr const char* measured_power = R"sql(
-- A device's reports stand apart: they come each minute, and would slow every question about the wind.
CREATE TABLE power_reports (
  station INTEGER NOT NULL, time INTEGER NOT NULL, kind INTEGER NOT NULL, rank INTEGER NOT NULL,
  measured_kw REAL, suspect INTEGER NOT NULL, failed INTEGER NOT NULL, qc_reason TEXT,
  PRIMARY KEY (station, time, kind)
) WITHOUT ROWID;

CREATE VIEW device_power AS
SELECT s.name AS station, strftime('%Y-%m-%dT%H:%M:%SZ', p.time, 'unixepoch') AS time,
       CASE failed WHEN 0 THEN measured_kw END AS measured_kw,
       CASE WHEN failed THEN 4 WHEN suspect THEN 3 ELSE 1 END AS qc,
       substr(qc_reason, length('measured_kw: ') + 1) AS qc_reason
FROM stations s JOIN power_reports p ON p.station = s.id;
)sql";

// `records.estimated` and `forecast_points.by_ratio` have a bit for each quantity, as `given` has.
constexpr const char* estimates = R"sql(
ALTER TABLE records ADD COLUMN estimated INTEGER NOT NULL DEFAULT 0;
ALTER TABLE records ADD COLUMN tm01_s REAL;
ALTER TABLE days ADD COLUMN estimated INTEGER NOT NULL DEFAULT 0;
ALTER TABLE forecast_points ADD COLUMN by_ratio INTEGER NOT NULL DEFAULT 0;
ALTER TABLE forecast_points ADD COLUMN tm01_s REAL;
CREATE INDEX estimated_records ON records (station, time) WHERE estimated != 0;
CREATE INDEX estimated_points ON forecast_points (forecast) WHERE by_ratio != 0;

-- Stations with a sea that lacks Te are computed again from the start, which is 1900.
UPDATE stations SET recomputed_to = -2208988800 WHERE id IN (
  SELECT station FROM records WHERE te_s IS NULL AND hm0_m > 0 AND coalesce(tp_s, tz_s) > 0
  UNION SELECT station FROM forecasts WHERE id IN (
    SELECT forecast FROM forecast_points WHERE te_s IS NULL AND hm0_m > 0 AND coalesce(tp_s, tz_s) > 0));

DROP VIEW sea_states;
CREATE VIEW sea_states AS
SELECT s.name AS station, strftime('%Y-%m-%dT%H:%M:%SZ', r.time, 'unixepoch') AS time,
       hm0_m, te_s, tp_s, tz_s, j_kw_m, eps0, theta_j_deg, d_theta, qc, qc_reason, output_kw, absorbable_kw,
       r.estimated != 0 AS estimated,
       nullif(trim(CASE WHEN r.estimated & 1 THEN 'hm0_m ' ELSE '' END ||
                   CASE WHEN r.estimated & 2 THEN 'te_s ' ELSE '' END ||
                   CASE WHEN r.estimated & 16 THEN 'j_kw_m ' ELSE '' END ||
                   CASE WHEN r.estimated & 256 THEN 'output_kw' ELSE '' END), '') AS estimated_values
FROM stations s JOIN records r ON r.station = s.id;

DROP VIEW model_states;
CREATE VIEW model_states AS
SELECT s.name AS station, f.model, strftime('%Y-%m-%dT%H:%M:%SZ', nullif(f.cycle, 0), 'unixepoch') AS cycle,
       strftime('%Y-%m-%dT%H:%M:%SZ', p.time, 'unixepoch') AS time, (p.time - nullif(f.cycle, 0)) / 3600.0 AS lead_h,
       hm0_m, te_s, tp_s, tz_s, j_kw_m, eps0, theta_j_deg, d_theta, wind_m_s, wind_dir_deg,
       hm0_spread_m, tp_spread_s, wind_spread_m_s, p.estimated OR by_ratio != 0 AS estimated,
       nullif(trim(CASE WHEN by_ratio & 1 THEN 'hm0_m ' ELSE '' END ||
                   CASE WHEN by_ratio & 2 THEN 'te_s ' ELSE '' END ||
                   CASE WHEN by_ratio & 16 THEN 'j_kw_m' ELSE '' END), '') AS estimated_values
FROM stations s JOIN forecasts f ON f.station = s.id JOIN forecast_points p ON p.forecast = f.id;
)sql";

constexpr std::array all{observations, alerts,    forecasts,      windows,  value_flags,
                         job_chances,  set_aside, measured_power, estimates};

}  // namespace

std::span<const char* const> migrations() {
  return all;
}

}  // namespace buoyd::store
