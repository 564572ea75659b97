-- What format 5 adds to the private tables.

-- The flags that made a run's instances what they are, as JSON, so that other instances can be made alike.
ALTER TABLE run ADD COLUMN shop TEXT NOT NULL DEFAULT '';

-- How many distinct weight vectors a trial had. It is NULL where they were not matched to the real search's.
ALTER TABLE control_trial ADD COLUMN vectors INTEGER;

-- The method that a rule was set against while it was tuned.
ALTER TABLE rule_vector ADD COLUMN baseline TEXT NOT NULL DEFAULT 'cds';

-- The method that inserts the jobs in a candidate's order. It takes the place of then_neh.
ALTER TABLE run ADD COLUMN then_method TEXT NOT NULL DEFAULT '';
UPDATE run SET then_method = 'neh' WHERE then_neh;

-- Whether each seed shuffles the jobs' numbers.
ALTER TABLE comparison ADD COLUMN relabels INTEGER NOT NULL DEFAULT 0;
