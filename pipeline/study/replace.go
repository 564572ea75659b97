package study

import (
	"context"
	"errors"
	"fmt"

	"github.com/seqmine/seqmine/pipeline"
	"github.com/seqmine/seqmine/store"
)

// replaceRun searches afresh into a run of a derived kind, and calls attach with it. The
// old run stays unless both succeed. It never deletes a search.
func replaceRun(
	ctx context.Context, db *store.DB, kind store.Source, config pipeline.Config, attach func(store.Run) error,
) error {
	draft, err := db.Draft()
	if err != nil {
		return err
	}
	defer draft.Discard()
	old, err := db.Run(ctx, config.Run)
	switch {
	case errors.Is(err, store.ErrNoRun):
		err = nil
	case err == nil && old.Source != kind:
		err = fmt.Errorf("the name %q is taken by a run of another kind", config.Run)
	case err == nil:
		err = db.Delete(old)
	}
	if err != nil {
		return err
	}
	if _, err := pipeline.Search(ctx, db, config); err != nil {
		return err
	}
	run, err := db.Run(ctx, config.Run)
	if err != nil {
		return err
	}
	if err := attach(run); err != nil {
		return err
	}
	return draft.Keep()
}
