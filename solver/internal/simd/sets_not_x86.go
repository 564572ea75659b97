//go:build !amd64 || purego

package simd

// AVX512 returns nil: this build lacks those routines.
func AVX512() *Set { return nil }

// AVX2 returns nil: this build lacks those routines.
func AVX2() *Set { return nil }
