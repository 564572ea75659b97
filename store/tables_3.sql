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

-- A schedule's cost under its run's objective. Format 2 knew only these two.
ALTER TABLE schedule ADD COLUMN value INTEGER NOT NULL DEFAULT 0;
UPDATE schedule SET value =
    iif((SELECT objective FROM comparison c WHERE c.run_id = schedule.run_id) = 'flowtime', flowtime, makespan);
