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
