//go:build !arm64 || purego

package simd

// NEON returns nil: this build lacks those routines.
func NEON() *Set { return nil }
