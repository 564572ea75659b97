-- The public views. They use only what every SQLite 3.40 has built in.
-- CROSS JOIN fixes the order of loops. With a plain JOIN the planner
-- chooses it, since the best order depends on the user's filters and joins.

CREATE VIEW runs AS
SELECT r.name AS run, r.scheme, r.finished_at IS NOT NULL AS complete, r.source, r.transform,
    r.instance_set, r.bounds,
    iif(r.source IN ('comparison', 'candidates', 'formula'), NULL, printf('A%06d-A%06d', r.range_first, r.range_last)) AS "range",
    CASE WHEN r.shard_count > 0 THEN r.shard_index || '/' || r.shard_count END AS shard,
    (SELECT count(*) FROM member WHERE run_id = r.id) AS sequences,
    (SELECT coalesce(sum(evaluations), 0) FROM member WHERE run_id = r.id)
        + (SELECT count(*) FROM schedule WHERE run_id = r.id AND job_order <> '') AS evaluations,
    r.malformed_lines, nullif(r.dump_checksum, '') AS dump_checksum, nullif(r.dump_date, '') AS dump_date,
    r.version, r.kernel, r.started_at, r.finished_at, r.seconds,
    r.objective, coalesce((SELECT flow FROM instance_shop WHERE run_id = r.id), 'buffered') AS flow,
    nullif(r.then_method, '') AS "then", nullif(r.formula, '') AS formula, nullif(r.vary, '') AS vary
FROM run r;

CREATE VIEW sequences AS
SELECT label AS sequence, name, terms, number FROM sequence;

CREATE VIEW candidates AS
SELECT r.name AS run, m.sequence, iif(o.label IS NULL, s.name, o.name) AS name, coalesce(o.terms, s.terms) AS terms,
    m.number, m.used_terms
FROM run r
JOIN member m ON m.run_id = r.id
CROSS JOIN sequence s ON s.label = m.sequence
LEFT JOIN own_sequence o ON o.label = m.sequence AND o.run_id = r.id;

-- The parameters are read off the names, such as 'r=0.73 c=2' and 'A000045 skip=3'.
CREATE VIEW parameters AS
SELECT r.name AS run, m.sequence, CAST(j.key AS TEXT) AS parameter, CAST(j.value AS NUMERIC) AS value
FROM run r
CROSS JOIN member m ON m.run_id = r.id
CROSS JOIN json_each('{"' || replace(replace(
    iif(r.vary <> '', m.sequence, 'skip=' || substr(m.sequence, length(rtrim(m.sequence, '0123456789')) + 1)),
    '=', '":'), ' ', ',"') || '}') j
WHERE r.vary <> '' OR instr(r.transform, '..');

-- The transform's steps are applied one by one. A range of windows has been applied already.
-- A formula is stored with a term for each machine, which is one more than shift takes unless a step consumes it.
CREATE VIEW terms AS
SELECT r.name AS run, m.sequence, CAST(t.key + 1 AS INTEGER) AS k, CAST(t.value AS NUMERIC) AS term
FROM run r
CROSS JOIN member m ON m.run_id = r.id AND m.used_terms <> ''
CROSS JOIN json_each((
    WITH RECURSIVE chain (list, steps) AS (
        SELECT json_remove('["' || replace(m.used_terms, ',', '","') || '"]', iif(r.formula <> '' AND r.scheme = 'shift'
            AND NOT instr(r.transform, 'diff') AND r.transform NOT GLOB '*skip=[1-9]*', '$[#-1]', '$[#]')),
            ltrim(r.transform || ',', ',')
        UNION ALL
        SELECT (
            SELECT json_group_array(CASE
                WHEN steps GLOB 'reverse,*' THEN list ->> (json_array_length(list) - 1 - key)
                WHEN steps GLOB 'diff,*' THEN value - (list ->> (key - 1))
                WHEN steps GLOB 'negate,*' THEN -value
                WHEN steps GLOB 'abs,*' THEN max(0 + value, -value)
                ELSE value END)
            FROM json_each(list)
            WHERE key >= CASE
                WHEN steps GLOB 'diff,*' THEN 1
                WHEN steps GLOB 'skip=*' AND NOT instr(substr(steps, 1, instr(steps, ',')), '..') THEN CAST(substr(steps, 6) AS INTEGER)
                ELSE 0 END
        ), substr(steps, instr(steps, ',') + 1)
        FROM chain WHERE steps <> ''
    )
    SELECT list FROM chain WHERE steps = ''
)) t
WHERE r.source <> 'rule' AND r.scheme <> 'priority' AND NOT instr(r.transform, 'shuffle') AND NOT instr(r.transform, 'random');

CREATE VIEW instances AS
SELECT r.name AS run, i.name AS instance, i.package, p.jobs, p.machines,
    CASE WHEN r.objective = 'makespan' OR r.source = 'comparison'
        THEN iif(i.ticks = 1, i.lower_bound, 1.0 * i.lower_bound / i.ticks) END AS lower_bound,
    iif(i.cost_ticks = 1, i.known, 1.0 * i.known / i.cost_ticks) AS upper_bound,
    iif(coalesce(x.cost_ticks, i.ticks) = 1, i.reference, 1.0 * i.reference / coalesce(x.cost_ticks, i.ticks))
        AS reference,
    coalesce(x.flow, 'buffered') AS flow, coalesce(x.features, '') AS features
FROM run r
CROSS JOIN instance i ON i.run_id = r.id
CROSS JOIN package p ON p.run_id = r.id AND p.name = i.package
LEFT JOIN instance_shop x ON x.run_id = r.id AND x.position = i.position
ORDER BY r.id, i.position;

CREATE VIEW results AS
SELECT run, sequence, instance, package,
    CAST(iif(objective = 'makespan', iif(ticks = 1, cost, 1.0 * cost / ticks), NULL) AS NUMERIC) AS makespan,
    CAST(iif(reference > 0 OR cost = reference, 100.0 * (cost - reference) / max(reference, 1), NULL) AS REAL) AS rpd,
    CAST(iif(ticks = 1, cost, 1.0 * cost / ticks) AS NUMERIC) AS value
FROM (
    SELECT r.name AS run, m.sequence, i.name AS instance, p.name AS package, i.cost_ticks AS ticks, i.reference,
        r.objective, CAST(substr(v.packed, i.makespan_at, i.makespan_size) AS INTEGER) AS cost
    FROM run r
    JOIN package p ON p.run_id = r.id
    JOIN instance i ON i.run_id = r.id AND i.package = p.name
    JOIN member m ON m.run_id = r.id
    JOIN vector v ON v.id = (r.id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER)
);

CREATE VIEW package_results AS
SELECT r.name AS run, m.sequence, p.name AS package,
    CAST(iif(r.objective = 'makespan',
        CAST(substr(v.packed, p.sum_at, p.sum_size) AS REAL) / (p.instances * p.ticks), NULL) AS REAL) AS mean_makespan,
    CAST(iif(p.ratio_is_text, nullif(rtrim(substr(v.packed, p.ratio_at, p.ratio_size)), ''),
        (CAST(substr(v.packed, p.ratio_at, p.ratio_size) AS INTEGER) - 100000000000000) / 1e12) AS REAL) AS arpd,
    CAST(CAST(substr(v.packed, p.sum_at, p.sum_size) AS REAL) / (p.instances * p.ticks) AS REAL) AS mean_value
FROM run r
JOIN package p ON p.run_id = r.id
JOIN member m ON m.run_id = r.id
JOIN vector v ON v.id = (r.id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER);

-- The ranks are worked out only for a query that reads them.
CREATE VIEW ranking AS
WITH ranks AS MATERIALIZED (
    SELECT run_id, sequence, rank() OVER (PARTITION BY run_id ORDER BY arpd) AS rank FROM member WHERE arpd IS NOT NULL
)
SELECT r.name AS run, m.sequence,
    (SELECT iif(o.label IS NULL, s.name, o.name) FROM sequence s
        LEFT JOIN own_sequence o ON o.label = s.label AND o.run_id = r.id WHERE s.label = m.sequence) AS name,
    m.arpd, m.used_terms,
    (SELECT rank FROM ranks WHERE run_id = r.id AND sequence = m.sequence) AS rank
FROM run r
JOIN member m ON m.run_id = r.id
WHERE m.arpd IS NOT NULL;

CREATE VIEW hits AS
SELECT run, sequence, instance,
    CAST(iif(objective = 'makespan', iif(ticks = 1, cost, 1.0 * cost / ticks), NULL) AS NUMERIC) AS makespan,
    CAST(iif(ticks = 1, cost, 1.0 * cost / ticks) AS NUMERIC) AS value
FROM (
    SELECT r.name AS run, m.sequence, i.name AS instance, i.cost_ticks AS ticks, i.known, r.objective,
        CAST(substr(v.packed, i.makespan_at, i.makespan_size) AS INTEGER) AS cost
    FROM run r
    CROSS JOIN member m ON m.run_id = r.id AND m.hits > 0
    CROSS JOIN package p ON p.run_id = r.id
    CROSS JOIN vector v ON v.id = (r.id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER) AND v.hits > 0
    CROSS JOIN instance i ON i.run_id = r.id AND i.package = p.name
)
WHERE cost <= known;

CREATE VIEW controls AS
SELECT r.name AS run, c.kind, c.repeat, c.transform, c.ranked, c.best_arpd, c.median_arpd, c.hits, c.vectors
FROM run r JOIN control_trial c ON c.run_id = r.id;

CREATE VIEW validations AS
SELECT r.name AS run, v.test_run, v.position, v.rule, v.mined, v.train_arpd, v.train_margin, v.train_arpd_neh,
    v.test_arpd, v.test_margin, v.instances, v.too_short, v.test_arpd_neh
FROM run r JOIN validation v ON v.run_id = r.id;

CREATE VIEW validation_pairs AS
SELECT r.name AS run, p.test_run, p.sequence, p.baseline, p.difference, p.margin, p.p_value, p.wins, p.ties, p.losses
FROM run r JOIN validation_pair p ON p.run_id = r.id;

CREATE VIEW rules AS
SELECT r.name AS run, r.scheme, v.machines, v.position, v.weights, v.origin,
    v.train_arpd, iif(v.baseline = 'cds', v.train_cds_arpd, NULL) AS train_cds_arpd,
    v.check_arpd, iif(v.baseline = 'cds', v.check_cds_arpd, NULL) AS check_cds_arpd, v.instances,
    v.baseline, v.train_cds_arpd AS train_baseline_arpd, v.check_cds_arpd AS check_baseline_arpd
FROM run r JOIN rule_vector v ON v.run_id = r.id;

-- A finished run has its leaders stored. In any other they are searched for.
CREATE VIEW instance_best AS
SELECT run, instance, package, sequence,
    CAST(iif(objective = 'makespan', iif(ticks = 1, cost, 1.0 * cost / ticks), NULL) AS NUMERIC) AS makespan,
    CAST(iif(reference > 0 OR cost = reference, 100.0 * (cost - reference) / max(reference, 1), NULL) AS REAL) AS rpd,
    CAST(iif(ticks = 1, cost, 1.0 * cost / ticks) AS NUMERIC) AS value
FROM (
    SELECT r.name AS run, i.name AS instance, p.name AS package, m.sequence, i.cost_ticks AS ticks, i.reference,
        r.objective, CAST(substr(v.packed, i.makespan_at, i.makespan_size) AS INTEGER) AS cost
    FROM run r
    CROSS JOIN instance i ON i.run_id = r.id
    CROSS JOIN package p ON p.run_id = r.id AND p.name = i.package
    CROSS JOIN member m ON m.run_id = r.id AND m.sequence = CASE
        WHEN r.finished_at IS NOT NULL THEN (SELECT sequence FROM leader WHERE run_id = r.id AND position = i.position)
        ELSE (
            SELECT sequence FROM (
                SELECT sequence, number, substr(packed, i.makespan_at, i.makespan_size) AS digits
                FROM member
                CROSS JOIN vector ON vector.id = (r.id << 32) + CAST(substr(vectors, p.vector_at, 9) AS INTEGER)
                WHERE run_id = r.id
            ) ORDER BY CAST(digits AS INTEGER), number LIMIT 1
        ) END
    CROSS JOIN vector v ON v.id = (r.id << 32) + CAST(substr(m.vectors, p.vector_at, 9) AS INTEGER)
    ORDER BY r.id, i.position
);

CREATE VIEW schedules AS
SELECT run, instance, package, method, objective, seed,
    CAST(iif(ticks = 1, makespan, 1.0 * makespan / ticks) AS NUMERIC) AS makespan,
    CAST(iif(ticks = 1, flowtime, 1.0 * flowtime / ticks) AS NUMERIC) AS flowtime,
    CAST(iif(reference > 0 OR cost = reference, 100.0 * (cost - reference) / max(reference, 1), NULL) AS REAL) AS rpd,
    cost = lower_bound AND job_order <> '' AND later_objectives = '' AS optimal, seconds, nullif(job_order, '') AS job_order,
    CAST(iif(cost_ticks = 1, lower_bound, 1.0 * lower_bound / cost_ticks) AS NUMERIC) AS lower_bound,
    nullif(takes_budget * budget_ns / 1e9, 0) AS time_limit, nullif(takes_budget * iterations, 0) AS iterations,
    nullif(takes_budget * width, 0) AS width,
    nullif(workers, 0) AS workers,
    flow, CAST(iif(cost_ticks = 1, cost, 1.0 * cost / cost_ticks) AS NUMERIC) AS value,
    job_order = '' AS reported, cpu_seconds, nullif(processor, '') AS processor, nullif(version, '') AS version
FROM (
    SELECT r.name AS run, i.name AS instance, i.package, s.method, c.objective, s.seed,
        iif(s.job_order <> '', s.makespan, iif(c.objective = 'makespan', s.value, NULL)) AS makespan,
        iif(s.job_order <> '', s.flowtime, iif(c.objective = 'flowtime', s.value, NULL)) AS flowtime,
        s.cpu_seconds, s.processor, s.version, c.later_objectives,
        s.value AS cost, i.reference, i.ticks, s.lower_bound,
        coalesce(x.flow, 'buffered') AS flow, coalesce(x.cost_ticks, i.ticks) AS cost_ticks,
        s.seconds, s.job_order, s.workers, c.iterations, c.width,
        NOT (s.method GLOB '*[(,]width=*' OR s.method GLOB '*[(,]time=*' OR s.method GLOB '*[(,]iterations=*') AS takes_budget,
        iif(c.time_per_cell_ns > 0, 1.0 * c.time_per_cell_ns * p.jobs * p.machines, c.time_ns) AS budget_ns
    FROM run r
    CROSS JOIN comparison c ON c.run_id = r.id
    CROSS JOIN instance i ON i.run_id = r.id
    CROSS JOIN package p ON p.run_id = r.id AND p.name = i.package
    CROSS JOIN schedule s ON s.run_id = r.id AND s.position = i.position AND s.refusal = '' AND s.failure = ''
    LEFT JOIN instance_shop x ON x.run_id = r.id AND x.position = i.position
    ORDER BY r.id, i.position, s.method, s.seed
);

CREATE VIEW operations AS
SELECT r.name AS run, i.name AS instance, s.method, s.seed,
    CAST(o.value ->> 0 AS INTEGER) AS job, CAST(o.value ->> 1 AS INTEGER) AS station, CAST(o.value ->> 2 AS INTEGER) AS machine,
    CAST(iif(i.ticks = 1, o.value ->> 3, 1.0 * (o.value ->> 3) / i.ticks) AS NUMERIC) AS start,
    CAST(iif(i.ticks = 1, o.value ->> 4, 1.0 * (o.value ->> 4) / i.ticks) AS NUMERIC) AS finish
FROM run r
CROSS JOIN instance i ON i.run_id = r.id
CROSS JOIN schedule s ON s.run_id = r.id AND s.position = i.position
CROSS JOIN json_each(s.operations) m
CROSS JOIN json_each(m.value) o;

CREATE VIEW failures AS
SELECT r.name AS run, i.name AS instance, s.method, s.seed, s.seconds, s.failure AS cause
FROM run r
CROSS JOIN instance i ON i.run_id = r.id
CROSS JOIN schedule s ON s.run_id = r.id AND s.position = i.position AND s.failure <> ''
ORDER BY r.id, i.position, s.method, s.seed;
