package simd

import "unsafe"

// Aligned returns n zeros that start on a cache line, so that no row straddles two.
func Aligned[T byte | int16 | uint16 | uint32 | uint64 | int32 | int64 | float32 | float64](n int) []T {
	const line = 64
	size := int(unsafe.Sizeof(T(0)))
	buffer := make([]T, n+line/size)
	skip := int(-uintptr(unsafe.Pointer(&buffer[0]))%line) / size
	return buffer[skip : skip+n : skip+n]
}

// Room returns the first n of a buffer, which it replaces by an aligned one if it is too short.
func Room[T Word](buffer *[]T, n int) []T {
	if len(*buffer) < n {
		*buffer = Aligned[T](n)
	}
	return (*buffer)[:n]
}
