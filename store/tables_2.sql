-- What format 2 adds to the private tables.

-- The best sequence on each instance. A run's rows hold only while it is finished.
CREATE TABLE leader (
    run_id   INTEGER NOT NULL,
    position INTEGER NOT NULL,
    sequence TEXT NOT NULL,
    PRIMARY KEY (run_id, position)
) WITHOUT ROWID;

-- The fixed settings of a run whose source is 'comparison'. A budget of 0 is unset.
CREATE TABLE comparison (
    run_id           INTEGER PRIMARY KEY,
    objective        TEXT NOT NULL,
    seed             INTEGER NOT NULL,
    iterations       INTEGER NOT NULL,
    width            INTEGER NOT NULL,
    time_ns          INTEGER NOT NULL,
    time_per_cell_ns INTEGER NOT NULL,
    against          TEXT NOT NULL
);

CREATE TABLE comparison_method (
    run_id  INTEGER NOT NULL,
    name    TEXT NOT NULL,
    content TEXT NOT NULL, -- a digest of any file or terms that it stands for
    PRIMARY KEY (run_id, name)
) WITHOUT ROWID;

-- One method on one instance. These rows are a comparison's progress.
CREATE TABLE schedule (
    run_id      INTEGER NOT NULL,
    position    INTEGER NOT NULL,
    method      TEXT NOT NULL,
    refusal     TEXT NOT NULL, -- why the method does not apply; the rest is then empty
    job_order   TEXT NOT NULL, -- numbers from 1, between spaces
    makespan    INTEGER NOT NULL,
    flowtime    INTEGER NOT NULL,
    lower_bound INTEGER NOT NULL,
    seconds     REAL NOT NULL,
    workers     INTEGER NOT NULL,
    PRIMARY KEY (run_id, position, method)
);

CREATE INDEX instance_by_name ON instance (run_id, name);

-- The planner is told the sizes of a large search. Real statistics would cost every
-- search time, and those of small runs would mislead it about large ones.
ANALYZE sqlite_schema;
DELETE FROM sqlite_stat1 WHERE tbl IN ('run', 'package', 'instance', 'member', 'sequence', 'vector');
INSERT INTO sqlite_stat1 VALUES
    ('run', 'sqlite_autoindex_run_1', '2 1'),
    ('package', 'package', '24 12 1'),
    ('instance', 'instance', '240 120 10 1'),
    ('instance', 'instance_by_name', '240 120 1'),
    ('member', 'member', '200000 100000 1'),
    ('sequence', 'sqlite_autoindex_sequence_1', '100000 1'),
    ('vector', NULL, '500000');
ANALYZE sqlite_schema;
