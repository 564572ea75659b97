"""Write every weighted sum of up to three terms, one to a line. Any arguments are further terms, such as due/m."""
import itertools
import sys

TERMS = ["mean(p)", "std(p)", "10*skew(p)", "first(p)", "last(p)", "min(p)", "max(p)",
         "mean((2*k-m-1)*p)/m", "mean(abs(2*k-m-1)*p)/m", "mean(p*load)/mean(load)", *sys.argv[1:]]
FACTORS = [f"{sign}{size}*" for sign in "+-" for size in (0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5, 10)]

for count in (1, 2, 3):
    for terms in itertools.combinations(TERMS, count):
        for factors in itertools.product(("", "-"), *[FACTORS] * (count - 1)):
            print("".join(factor + term for factor, term in zip(factors, terms)))
