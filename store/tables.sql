-- The private tables of format 1; each later format's file changes them. Users see only the views.
-- Times and bounds are in ticks; package packed describes the packed columns.

CREATE TABLE run (
    id              INTEGER PRIMARY KEY,
    name            TEXT NOT NULL UNIQUE,
    source          TEXT NOT NULL,
    scheme          TEXT NOT NULL,
    transform       TEXT NOT NULL,
    instance_set    TEXT NOT NULL,
    instance_digest TEXT NOT NULL,
    bounds          TEXT NOT NULL,
    bounds_digest   TEXT NOT NULL,
    shard_index     INTEGER NOT NULL, -- 0 of 0 unless the run is one shard
    shard_count     INTEGER NOT NULL,
    merge_count     INTEGER NOT NULL DEFAULT 0, -- shards that a merged run is made of
    range_first     INTEGER NOT NULL,
    range_last      INTEGER NOT NULL,
    dump_checksum   TEXT NOT NULL DEFAULT '', -- known once the dump has been read to its end
    dump_date       TEXT NOT NULL,
    malformed_lines INTEGER NOT NULL DEFAULT 0,
    version         TEXT NOT NULL,
    kernel          TEXT NOT NULL,
    started_at      TEXT NOT NULL,
    finished_at     TEXT, -- NULL while unfinished
    seconds         REAL NOT NULL DEFAULT 0
);

CREATE TABLE merged_shard (
    run_id INTEGER NOT NULL,
    shard  INTEGER NOT NULL,
    PRIMARY KEY (run_id, shard)
) WITHOUT ROWID;

CREATE TABLE package (
    run_id     INTEGER NOT NULL,
    name       TEXT NOT NULL,
    jobs       INTEGER NOT NULL,
    machines   INTEGER NOT NULL,
    instances  INTEGER NOT NULL,
    ticks      INTEGER NOT NULL, -- per unit, in the packed sum
    vector_at  INTEGER NOT NULL, -- in member.vectors
    sum_at     INTEGER NOT NULL, -- this and the rest in vector.packed
    sum_size   INTEGER NOT NULL,
    ratio_at   INTEGER NOT NULL,
    ratio_size INTEGER NOT NULL,
    PRIMARY KEY (run_id, name)
) WITHOUT ROWID;

CREATE TABLE instance (
    run_id        INTEGER NOT NULL,
    package       TEXT NOT NULL,
    position      INTEGER NOT NULL,
    name          TEXT NOT NULL,
    ticks         INTEGER NOT NULL, -- per unit
    lower_bound   INTEGER,
    upper_bound   INTEGER,
    reference     INTEGER NOT NULL, -- the upper bound, or else NEH's makespan
    makespan_at   INTEGER NOT NULL, -- in vector.packed
    makespan_size INTEGER NOT NULL,
    PRIMARY KEY (run_id, package, position)
) WITHOUT ROWID;

CREATE TABLE instance_times (
    run_id   INTEGER NOT NULL,
    position INTEGER NOT NULL,
    times    BLOB NOT NULL, -- unsigned varints, job by job
    PRIMARY KEY (run_id, position)
);

-- One name and list of terms for each label, shared by the runs that have no row in own_sequence.
CREATE TABLE sequence (
    label  TEXT PRIMARY KEY,
    number INTEGER NOT NULL,
    name   TEXT,
    terms  TEXT NOT NULL
);

-- One distinct weight vector, with its makespans on all of a run's instances of one width.
CREATE TABLE vector (
    id      INTEGER PRIMARY KEY, -- run_id << 32 | its number in the run
    digest  BLOB NOT NULL,
    rpd_sum REAL NOT NULL,
    hits    INTEGER NOT NULL,
    packed  BLOB NOT NULL
);

-- One sequence in one run. A row is written with its vectors, so these rows are the run's progress.
CREATE TABLE member (
    run_id      INTEGER NOT NULL,
    sequence    TEXT NOT NULL,
    number      INTEGER NOT NULL,
    vectors     BLOB NOT NULL,
    evaluations INTEGER NOT NULL,
    hits        INTEGER NOT NULL,
    arpd        REAL, -- NULL unless it covers every instance
    used_terms  TEXT NOT NULL,
    PRIMARY KEY (run_id, sequence)
) WITHOUT ROWID;

CREATE TABLE control_trial (
    run_id      INTEGER NOT NULL,
    kind        TEXT NOT NULL, -- 'real' is the run itself, as it was when the control was made
    repeat      INTEGER NOT NULL,
    transform   TEXT NOT NULL,
    ranked      INTEGER NOT NULL,
    best_arpd   REAL NOT NULL,
    median_arpd REAL NOT NULL,
    hits        INTEGER NOT NULL,
    PRIMARY KEY (run_id, kind, repeat)
) WITHOUT ROWID;

CREATE TABLE validation (
    run_id         INTEGER NOT NULL,
    test_run       TEXT NOT NULL,
    position       INTEGER NOT NULL,
    rule           TEXT NOT NULL,
    mined          INTEGER NOT NULL,
    train_arpd     REAL NOT NULL,
    train_margin   REAL,
    train_arpd_neh REAL NOT NULL,
    test_arpd      REAL,
    test_margin    REAL,
    instances      INTEGER NOT NULL,
    too_short      INTEGER NOT NULL,
    PRIMARY KEY (run_id, test_run, position)
) WITHOUT ROWID;

CREATE TABLE validation_pair (
    run_id     INTEGER NOT NULL,
    test_run   TEXT NOT NULL,
    position   INTEGER NOT NULL,
    sequence   TEXT NOT NULL,
    baseline   TEXT NOT NULL,
    difference REAL,
    margin     REAL,
    p_value    REAL,
    wins       INTEGER NOT NULL,
    ties       INTEGER NOT NULL,
    losses     INTEGER NOT NULL,
    PRIMARY KEY (run_id, test_run, position)
) WITHOUT ROWID;

CREATE TABLE rule_vector (
    run_id         INTEGER NOT NULL,
    machines       INTEGER NOT NULL,
    position       INTEGER NOT NULL,
    weights        TEXT NOT NULL,
    origin         TEXT NOT NULL,
    train_arpd     REAL NOT NULL, -- of the first `position` vectors together
    train_cds_arpd REAL NOT NULL,
    check_arpd     REAL,
    check_cds_arpd REAL,
    instances      INTEGER NOT NULL,
    PRIMARY KEY (run_id, machines, position)
) WITHOUT ROWID;
