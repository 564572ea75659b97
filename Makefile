# Variables: DUMP and NAMES (files), DB, URL (a mirror, for `paper`), FUZZTIME.
DB       ?= results.db
FUZZTIME ?= 2m

SEQMINE     := bin/seqmine
GENERATOR   := solver/internal/simd/gen
STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2
VERSION     := $(if $(wildcard .git),$(shell git describe --tags --always --dirty))
LDFLAGS     := -ldflags '-s -w -X github.com/seqmine/seqmine/pipeline.release=$(VERSION)'
PLATFORM     = $(shell go env GOOS)-$(shell go env GOARCH)
PACKAGE      = seqmine-$(or $(VERSION),devel)-$(PLATFORM)
INPUTS      := $(if $(DUMP),--dump "$(DUMP)") $(if $(NAMES),--names "$(NAMES)")

# The program is stripped, so debugging tables would only be compiled to be thrown away. The code is the same without them.
export CGO_CFLAGS ?= -O2
export GOFLAGS += -gcflags=all=-dwarf=false

.PHONY: build run paper test test-slurm lint bench bench-kernels fuzz generate guides install dist clean needs-cgo

build: needs-cgo
	go build $(LDFLAGS) -o $(SEQMINE) ./cmd/seqmine

needs-cgo:
	@test "$$(go env CGO_ENABLED)" = 1 || { echo "seqmine needs cgo for SQLite: install a C compiler and set CGO_ENABLED=1" >&2; exit 1; }

run: build
	$(SEQMINE) search --db "$(DB)" $(INPUTS)
	$(SEQMINE) plot --db "$(DB)" --out figures

paper: build
	$(if $(DUMP),,$(SEQMINE) fetch $(if $(URL),--url "$(URL)"))
	$(SEQMINE) search --db "$(DB)" $(INPUTS) --range A000001-A100000 --bounds 2005 --run paper
	$(SEQMINE) plot --db "$(DB)" --run paper --out figures
	$(SEQMINE) reproduce --db "$(DB)" --run paper --out paper

test: needs-cgo
	go test -vet=off -timeout 40m $(if $(SEQMINE_SHIPPING),,-short) ./...

test-slurm: build
	.ci/slurm

lint:
	@test -z "$$(gofmt -l .)" || { gofmt -l .; echo "run gofmt -w ." >&2; exit 1; }
	go vet ./...
	go run $(STATICCHECK) ./...
	go -C $(GENERATOR) vet ./...
	go -C $(GENERATOR) run $(STATICCHECK) ./...

bench: needs-cgo
	go test -p 1 -timeout 180m -run '^$$' -bench . -skip Tuning ./...

bench-kernels:
	go test ./solver/... -run '^$$' -bench Kernels

fuzz:
	@for package in oeis data pipeline pipeline/study cmd/seqmine/internal/methods solver/beam; do \
		for target in $$(go test -list '^Fuzz' ./$$package | grep '^Fuzz'); do \
			go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 2s ./$$package || exit 1; \
		done; \
	done

generate:
	go generate ./...

# Each built-in guide is roughed out on narrow passes, and finished on wider ones.
# The arguments are its name, the first width, the shops, and the finish's width and generations.
GUIDES  := solver/beam
MIXED   := uniform,uniform,uniform,uniform,uniform,uniform,uniform,machine-correlated,skewed,skipping
NARROW  := --jobs 20,20,30,50,50,100,100,200,400 --machines 5,10,15,20,30
BROAD   := --shops uniform --jobs 60,80,100,100,130,200 --machines 18,20,25,30,40,50,60
SMALLER := --jobs 20,30,50,100,200 --machines 5,10,20,40
define tune_guide
	$(SEQMINE) tune --method beam $(3) --from neutral --width $(2) --generations 500 --out bin/$(1).guide
	$(SEQMINE) tune --method beam $(3) --from bin/$(1).guide --width $(4) --generations $(5) --seed 2 \
		--out $(GUIDES)/$(1).guide
endef

# The guides of the forward search are made likewise.
PLANNER := --shops planner,varied,varied --flow buffered,blocking,no-wait --jobs 30,50,100,200 --machines 3,5,10,20
SETUPS  := --shops setups --jobs 20,30,50,75,100,150,250 --machines 5,10,15,20
BLOCKED := --shops uniform --flow blocking --jobs 20,30,50,75,100,150,300 --machines 5,10,15,20
DATED   := --shops due-dates --objective tardiness --jobs 30,50,100,150,250 --machines 10,20,30,50

guides: build
	$(call tune_guide,setups,4,$(SETUPS),32,200)
	$(call tune_guide,blocking,4,$(BLOCKED),32,250)
	$(call tune_guide,tardiness,4,$(DATED),24,250)
	$(call tune_guide,planner-makespan,4,$(PLANNER),12,400)
	$(call tune_guide,planner-flowtime,4,$(PLANNER) --objective weighted-flowtime,12,400)
	$(call tune_guide,planner-tardiness,4,$(PLANNER) --objective weighted-tardiness,12,400)
	$(call tune_guide,makespan,8,--shops $(MIXED),64,300)
	$(SEQMINE) tune --method beam $(BROAD) --from $(GUIDES)/makespan.guide --width 24 --generations 400 --out bin/broad.guide
	$(SEQMINE) tune --method beam $(BROAD) --from bin/broad.guide --width 96 --generations 150 --seed 2 \
		--out $(GUIDES)/makespan-broad.guide
	$(call tune_guide,flowtime,8,--shops $(MIXED) --objective flowtime $(NARROW),32,1200)
	$(call tune_guide,makespan-correlated,8,--shops job-correlated $(SMALLER),16,300)
	$(call tune_guide,flowtime-correlated,8,--shops job-correlated $(SMALLER) --objective flowtime,16,300)

install: needs-cgo
	go install $(LDFLAGS) ./cmd/seqmine

dist: build
	rm -rf dist/$(PACKAGE)
	mkdir -p dist/$(PACKAGE)/completions
	cp -R $(SEQMINE) README.md CHANGELOG.md docs dist/$(PACKAGE)
	for shell in bash zsh fish; do $(SEQMINE) completion $$shell > dist/$(PACKAGE)/completions/seqmine.$$shell || exit 1; done
	tar -C dist -czf dist/$(PACKAGE).tar.gz $(PACKAGE)
	rm -rf dist/$(PACKAGE)

clean:
	rm -rf bin dist
