// Package seqmine has no code of its own. This page says where to start.
//
// To schedule a shop, a researcher needs only these:
//
//   - [github.com/seqmine/seqmine/data.Loader] reads files and built-in benchmarks, and
//     [github.com/seqmine/seqmine/data.ShopKind.Generate] draws instances.
//   - [github.com/seqmine/seqmine/solver.NewInstance] and [github.com/seqmine/seqmine/solver.Instance.With]
//     make a shop from your own numbers. Its Cost, Timetable and Floor measure any order.
//   - [github.com/seqmine/seqmine/solver/heuristic.Best] finds a good order, and
//     [github.com/seqmine/seqmine/solver/heuristic.Named] gives any other method.
//
// To compare methods, implement [github.com/seqmine/seqmine/solver/heuristic.Method] and
// run it beside ours with [github.com/seqmine/seqmine/pipeline.Comparison].
//
// To mine sequences, [github.com/seqmine/seqmine/pipeline.Rank] ranks them in memory, and
// [github.com/seqmine/seqmine/solver/heuristic.Folded] schedules with the winner's weights.
// [github.com/seqmine/seqmine/pipeline.Search] stores every result, and
// [github.com/seqmine/seqmine/store.DB.Query] asks the database.
//
// The other exported names mostly serve the command in cmd/seqmine. You need not read them, and they may change.
package seqmine
