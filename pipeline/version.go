package pipeline

import (
	"runtime/debug"
	"sync"
)

// release is set by the Makefile, through the linker, to `git describe`'s answer.
var release string

// Version identifies this build of seqmine, for runs' provenance: the version
// that it was built as, or "devel" if nothing recorded one.
func Version() string { return version() }

var version = sync.OnceValue(func() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == "github.com/seqmine/seqmine" && module.Version != "(devel)" && module.Version != "" {
				return module.Version
			}
		}
	}
	return "devel"
})
