package beam

import (
	"math"
	"testing"
)

func TestOwnExpAndLogAgreeWithPackageMath(t *testing.T) {
	for x := -14.0; x < 14; x += 0.37 {
		if math.Abs(exp(x)/math.Exp(x)-1) > 1e-8 || math.Abs(log(math.Exp(x))-x) > 1e-8 {
			t.Errorf("at %v: %v, %v", x, exp(x), log(math.Exp(x)))
		}
	}
}
