-- What format 3 adds to the private tables.

-- The rest of an instance that has more than processing times.
CREATE TABLE instance_shop (
    run_id     INTEGER NOT NULL,
    position   INTEGER NOT NULL,
    flow       TEXT NOT NULL,
    features   TEXT NOT NULL,    -- in words
    cost_ticks INTEGER NOT NULL, -- so many units of a cost, under the run's objective, make one of the user's
    details    BLOB NOT NULL,
    PRIMARY KEY (run_id, position)
);

-- A comparison's seeds, as "1-5,8"; empty if it has only the one in seed.
ALTER TABLE comparison ADD COLUMN seeds TEXT NOT NULL DEFAULT '';

-- How many schedules the method needs for each instance; 0 if its results come from a file.
ALTER TABLE comparison_method ADD COLUMN runs INTEGER NOT NULL DEFAULT 1;

-- The seed joins the key of schedule, so the table is made anew. Renaming it would fail on a user's view of our views.
CREATE TEMP TABLE schedule_2 AS SELECT * FROM schedule;
DROP TABLE schedule;

-- One method on one instance with one seed. These rows are a comparison's progress.
CREATE TABLE schedule (
    run_id      INTEGER NOT NULL,
    position    INTEGER NOT NULL,
    method      TEXT NOT NULL,
    refusal     TEXT NOT NULL,    -- why the method does not apply; the result is then empty
    job_order   TEXT NOT NULL,    -- numbers from 1, between spaces; empty if the value is only reported
    makespan    INTEGER NOT NULL,
    flowtime    INTEGER NOT NULL,
    lower_bound INTEGER NOT NULL,
    seconds     REAL,
    workers     INTEGER NOT NULL,
    value       INTEGER NOT NULL, -- under the run's objective; a reported one may have a fraction
    seed        INTEGER NOT NULL,
    failure     TEXT NOT NULL DEFAULT '', -- why a program gave no order
    cpu_seconds REAL,
    processor   TEXT NOT NULL DEFAULT '',
    version     TEXT NOT NULL DEFAULT '',
    trace       TEXT NOT NULL DEFAULT '', -- each improvement's microseconds and cost, between spaces
    PRIMARY KEY (run_id, position, method, seed)
);

-- Format 2 knew only these two objectives.
INSERT INTO schedule (run_id, position, method, refusal, job_order, makespan, flowtime, lower_bound, seconds, workers,
    value, seed)
SELECT s.*, iif(c.objective = 'flowtime', s.flowtime, s.makespan), c.seed
FROM temp.schedule_2 s JOIN comparison c USING (run_id);
DROP TABLE temp.schedule_2;
