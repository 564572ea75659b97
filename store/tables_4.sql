-- What format 4 adds to the private tables.

-- A run's name and terms for a label, where they are not those in the table sequence.
CREATE TABLE own_sequence (
    label  TEXT NOT NULL,
    run_id INTEGER NOT NULL,
    name   TEXT,
    terms  TEXT NOT NULL,
    PRIMARY KEY (label, run_id)
) WITHOUT ROWID;

-- Earlier formats let one run overwrite another's terms, of which only the used ones are left.
INSERT INTO own_sequence
SELECT s.label, r.id, s.name, m.used_terms
FROM run r CROSS JOIN member m ON m.run_id = r.id CROSS JOIN sequence s ON s.label = m.sequence
WHERE r.source <> 'rule' AND m.used_terms <> '' AND instr(s.terms || ',', m.used_terms || ',') <> 1;

ALTER TABLE validation ADD COLUMN test_arpd_neh REAL;
UPDATE validation SET test_arpd_neh = test_arpd WHERE (SELECT bounds FROM run WHERE name = test_run) = 'neh';


-- What a run measures. Its flow is its instances'.
ALTER TABLE run ADD COLUMN objective TEXT NOT NULL DEFAULT 'makespan';
ALTER TABLE run ADD COLUMN then_neh INTEGER NOT NULL DEFAULT 0;
ALTER TABLE run ADD COLUMN formula TEXT NOT NULL DEFAULT '';
ALTER TABLE run ADD COLUMN vary TEXT NOT NULL DEFAULT '';
UPDATE run SET objective = c.objective FROM comparison c WHERE c.run_id = run.id;

-- A search's packed costs are under its objective, and so are these two. In a comparison they are the makespan's.
ALTER TABLE instance ADD COLUMN known INTEGER; -- the best known cost
ALTER TABLE instance ADD COLUMN cost_ticks INTEGER NOT NULL DEFAULT 1;
UPDATE instance SET known = upper_bound, cost_ticks = ticks;

ALTER TABLE package ADD COLUMN ratio_is_text INTEGER NOT NULL DEFAULT 0;


-- A plan with stations, as JSON: for each machine, its operations' job, station, machine there, start and end.
ALTER TABLE schedule ADD COLUMN operations TEXT NOT NULL DEFAULT '[]';

ALTER TABLE comparison ADD COLUMN later_objectives TEXT NOT NULL DEFAULT ''; -- which decide ties, between commas
