-- The public views. They use only what every SQLite 3.40 has built in.
-- CROSS JOIN fixes the order of loops: a filter on run, package or sequence
-- then prunes early, and each packed row is fetched once per package.

CREATE VIEW runs AS
SELECT r.name AS run, r.scheme, r.finished_at IS NOT NULL AS complete, r.source, r.transform,
    r.instance_set, r.bounds,
    printf('A%06d-A%06d', r.range_first, r.range_last) AS "range",
    CASE WHEN r.shard_count > 0 THEN r.shard_index || '/' || r.shard_count END AS shard,
    (SELECT count(*) FROM member WHERE run_id = r.id) AS sequences,
    (SELECT coalesce(sum(evaluations), 0) FROM member WHERE run_id = r.id) AS evaluations,
    r.malformed_lines, nullif(r.dump_checksum, '') AS dump_checksum, nullif(r.dump_date, '') AS dump_date,
    r.version, r.kernel, r.started_at, r.finished_at, r.seconds
FROM run r;

CREATE VIEW sequences AS
SELECT label AS sequence, name, terms, number FROM sequence;

CREATE VIEW instances AS
SELECT r.name AS run, i.name AS instance, i.package, p.jobs, p.machines,
    iif(i.ticks = 1, i.lower_bound, 1.0 * i.lower_bound / i.ticks) AS lower_bound,
    iif(i.ticks = 1, i.upper_bound, 1.0 * i.upper_bound / i.ticks) AS upper_bound,
    iif(i.ticks = 1, i.reference, 1.0 * i.reference / i.ticks) AS reference
FROM run r
CROSS JOIN instance i ON i.run_id = r.id
CROSS JOIN package p ON p.run_id = r.id AND p.name = i.package
ORDER BY r.id, i.position;

CREATE VIEW results AS
SELECT run, sequence, instance, package,
    CAST(iif(ticks = 1, makespan, 1.0 * makespan / ticks) AS NUMERIC) AS makespan,
    CAST(100.0 * (makespan - reference) / max(reference, 1) AS REAL) AS rpd
FROM (
    SELECT r.name AS run, m.sequence, i.name AS instance, p.name AS package, i.ticks, i.reference,
        CAST(substr(v.packed, i.makespan_at, i.makespan_size) AS INTEGER) AS makespan
    FROM run r
    CROSS JOIN package p ON p.run_id = r.id
    CROSS JOIN instance i ON i.run_id = r.id AND i.package = p.name
    CROSS JOIN member m ON m.run_id = r.id
    CROSS JOIN vector v ON v.id = (r.id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER)
);

CREATE VIEW package_results AS
SELECT r.name AS run, m.sequence, p.name AS package,
    CAST(CAST(substr(v.packed, p.sum_at, p.sum_size) AS REAL) / (p.instances * p.ticks) AS REAL) AS mean_makespan,
    CAST((CAST(substr(v.packed, p.ratio_at, p.ratio_size) AS INTEGER) - 100000000000000) / 1e12 AS REAL) AS arpd
FROM run r
CROSS JOIN package p ON p.run_id = r.id
CROSS JOIN member m ON m.run_id = r.id
CROSS JOIN vector v ON v.id = (r.id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER);

CREATE VIEW ranking AS
SELECT r.name AS run, m.sequence, (SELECT name FROM sequence WHERE label = m.sequence) AS name, m.arpd,
    m.used_terms
FROM run r
CROSS JOIN member m ON m.run_id = r.id
WHERE m.arpd IS NOT NULL;

CREATE VIEW hits AS
SELECT run, sequence, instance, CAST(iif(ticks = 1, makespan, 1.0 * makespan / ticks) AS NUMERIC) AS makespan
FROM (
    SELECT r.name AS run, m.sequence, i.name AS instance, i.ticks, i.upper_bound,
        CAST(substr(v.packed, i.makespan_at, i.makespan_size) AS INTEGER) AS makespan
    FROM run r
    CROSS JOIN member m ON m.run_id = r.id AND m.hits > 0
    CROSS JOIN package p ON p.run_id = r.id
    CROSS JOIN vector v ON v.id = (r.id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER) AND v.hits > 0
    CROSS JOIN instance i ON i.run_id = r.id AND i.package = p.name
)
WHERE makespan <= upper_bound;

CREATE VIEW controls AS
SELECT r.name AS run, c.kind, c.repeat, c.transform, c.ranked, c.best_arpd, c.median_arpd, c.hits
FROM run r JOIN control_trial c ON c.run_id = r.id;

CREATE VIEW validations AS
SELECT r.name AS run, v.test_run, v.position, v.rule, v.mined, v.train_arpd, v.train_margin, v.train_arpd_neh,
    v.test_arpd, v.test_margin, v.instances, v.too_short
FROM run r JOIN validation v ON v.run_id = r.id;

CREATE VIEW validation_pairs AS
SELECT r.name AS run, p.test_run, p.sequence, p.baseline, p.difference, p.margin, p.p_value, p.wins, p.ties, p.losses
FROM run r JOIN validation_pair p ON p.run_id = r.id;

CREATE VIEW rules AS
SELECT r.name AS run, r.scheme, v.machines, v.position, v.weights, v.origin,
    v.train_arpd, v.train_cds_arpd, v.check_arpd, v.check_cds_arpd, v.instances
FROM run r JOIN rule_vector v ON v.run_id = r.id;
