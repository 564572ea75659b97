package batch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/seqmine/seqmine/solver/internal/simd"
)

// Kernel names the instructions an [Evaluator] uses. It never changes a result.
type Kernel string

// The kernels. The empty Kernel means Auto.
const (
	Auto   Kernel = "auto" // the fastest that the processor has
	AVX512 Kernel = "avx512"
	AVX2   Kernel = "avx2"
	NEON   Kernel = "neon"
	Go     Kernel = "go"
)

// vectorKernels is ordered fastest first.
var vectorKernels = []Kernel{AVX512, AVX2, NEON}

// ParseKernel checks a kernel's name, whether or not this processor has it.
func ParseKernel(name string) (Kernel, error) {
	known := slices.Concat([]Kernel{Auto}, vectorKernels, []Kernel{Go})
	if !slices.Contains(known, Kernel(name)) {
		return "", fmt.Errorf("unknown kernel %q: use %s", name, join(known))
	}
	return Kernel(name), nil
}

// Kernels returns the kernels that run here, fastest first.
func Kernels() []Kernel {
	var available []Kernel
	for _, k := range vectorKernels {
		if k.routines() != nil {
			available = append(available, k)
		}
	}
	return append(available, Go)
}

// Resolve replaces Auto by a real kernel, and refuses one that cannot run here.
func (k Kernel) Resolve() (Kernel, error) {
	available := Kernels()
	if k == Auto || k == "" {
		return available[0], nil
	}
	if !slices.Contains(available, k) {
		return "", fmt.Errorf("kernel %s is not supported by this processor or build; available: %s", k,
			join(available))
	}
	return k, nil
}

// routines returns nil for the pure-Go kernel.
func (k Kernel) routines() *simd.Set { return simd.Named(string(k)) }

func join(kernels []Kernel) string {
	names := make([]string, len(kernels))
	for i, k := range kernels {
		names[i] = string(k)
	}
	return strings.Join(names, ", ")
}
