# make          the libraries, the command and the OpenCASCADE adapter, in target/release
# make demo     meshes a bracket from a C host; needs only cargo and a C compiler
# make install  see packaging/install.mk
# make test     lints, and runs every test
# make bench    times meshfront beside Gmsh, Netgen and meshio; see docs/measurements.md
# make header   rewrites the generated files in include, docs/options.md and the interface's baseline
# make format   formats the Rust, C, C++, Python, JavaScript and CSS

OUT := target/release
OCCT_INCLUDE ?= /usr/include/opencascade
export OCCT_INCLUDE

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# Of the SONAMEs. It stays, because the interface only grows.
ABI := 1

ifeq ($(origin FC),default)
FC := gfortran
endif
WARNINGS := -Wall -Wextra -Werror
CFLAGS ?= -O2
CXXFLAGS ?= -O2
FFLAGS ?= -O2
C := $(CC) -std=c11 -pedantic $(WARNINGS) $(CFLAGS)
CPP := $(CXX) -std=c++17 -pedantic $(WARNINGS) $(CXXFLAGS) -isystem $(OCCT_INCLUDE)
SYSTEM_LINK := -lpthread -ldl -lm
OCCT_LINK := $(shell cat adapters/occt/libraries.txt)

ADAPTER := $(OUT)/libmeshfront_occt.so
ADAPTER_OBJECTS := $(patsubst adapters/occt/%.cpp,$(OUT)/occt/%.o,$(wildcard adapters/occt/*.cpp))
PYTHON_BIN := $(CURDIR)/target/python/bin
PYTHON := PYTHONDONTWRITEBYTECODE=1 $(PYTHON_BIN)/python
PYTEST := $(PYTHON) -m pytest -n 2 $(if $(ONLY),-k '$(ONLY)')
NODE_BIN := target/node/node_modules/.bin
PYTHON_SOURCES := bindings benches/speed $(wildcard src/study/external/presets/*.py .ci/*.py)
C_SOURCES := $(shell find adapters benches examples_c tests include/*.hpp -name '*.[ch]' -o -name '*.[ch]pp')
# For the linter and the unit tests. They share the dependencies of the release, but the crate itself is not optimised.
QUICK := --release --locked --target-dir target \
    $(foreach setting,opt-level=0 debug-assertions=true overflow-checks=true,--config profile.release.package.meshfront.$(setting))
NEEDS := $(addprefix need-,c occt lint python node hosts browser slurm)

.PHONY: all demo test lint header format clean rust $(NEEDS)
.DELETE_ON_ERROR:
# One package manager and one cargo at a time.
.NOTPARALLEL:

all: rust $(ADAPTER) $(OUT)/install/libmeshfront.so

include packaging/install.mk

$(NEEDS): need-%:
	@scripts/require $*

rust: need-c
	cargo build --release --locked --target-dir target $(RUST_TARGETS)

# So that `sudo make install` needs no cargo after `make`.
$(OUT)/libmeshfront.a: $(shell find src -path src/bin -prune -o -type f -print) Cargo.lock build.rs
	$(MAKE) rust
$(OUT)/meshfront: $(shell find src/bin -type f) $(wildcard adapters/occt/*) | $(OUT)/libmeshfront.a
	$(MAKE) rust

$(OUT)/occt/%.o: adapters/occt/%.cpp $(wildcard adapters/occt/*.h*) include/meshfront.h | need-occt
	@mkdir -p $(@D)
	$(CPP) -Iinclude -fPIC -fvisibility=hidden -c $< -o $@

$(ADAPTER): $(ADAPTER_OBJECTS) packaging/exports.map
	$(CXX) $(call shared,meshfront_occt) $(LDFLAGS) $(ADAPTER_OBJECTS) $(OCCT_LINK) -o $@

$(OUT)/bracket: examples_c/bracket.c rust
	$(C) -Iinclude $< -L$(OUT) -lmeshfront -Wl,-rpath,'$$ORIGIN' -lm -o $@

$(OUT)/make_parts: tests/occt/make_parts.cpp | need-occt
	$(CPP) $(LDFLAGS) $< $(OCCT_LINK) $(addprefix -lTK,Prim BO Fillet TopAlgo GeomBase) -o $@

$(OUT)/volumes: tests/occt/volumes.cpp | need-occt
	$(CPP) $(LDFLAGS) $< $(OCCT_LINK) $(addprefix -lTK,Prim BO TopAlgo) -o $@

demo: $(OUT)/bracket
	$< target/bracket.vtu

lint: need-c need-lint need-python need-node
	cargo fmt --check
	cargo clippy $(QUICK) --all-targets -- -D warnings
	cargo clippy $(QUICK) --no-default-features --lib --test generated -- -D warnings
	clang-format --dry-run --Werror $(C_SOURCES)
	shellcheck scripts/* .ci/run
	$(PYTHON_BIN)/ruff format --check
	$(PYTHON_BIN)/ruff check
	$(PYTHON_BIN)/mypy --strict --ignore-missing-imports --follow-imports skip --cache-dir target/mypy $(PYTHON_SOURCES)
	$(PYTHON) -m bindings --check
	$(NODE_BIN)/biome ci --error-on-warnings
	$(NODE_BIN)/tsc

# Built together with the tests, the library is built once. What they lack is installed meanwhile. If that
# disturbs the build, the next line finishes it.
TESTS := --bins --test suite --test generated
test: need-c need-lint
	cargo build --release --locked --target-dir target --lib $(TESTS) & \
	    scripts/require occt python node hosts browser slurm; installed=$$?; wait; exit $$installed
	$(MAKE) lint all demo $(OUT)/make_parts $(OUT)/volumes RUST_TARGETS="--lib $(TESTS)"
	cargo test $(QUICK) --lib
	cargo test --release --locked --target-dir target --doc
	PATH="$(PYTHON_BIN):$$PATH" cargo test --release --locked --target-dir target $(TESTS) -- --include-ignored
	$(MAKE) test-hosts test-browser test-batch

# The tests of hosts in C, C++ and Fortran, on an installed copy of what has been built. ONLY selects by name.
.PHONY: test-hosts
test-hosts: need-hosts need-python $(OUT)/make_parts
	rm -rf target/prefix
	$(MAKE) install PREFIX=target/prefix LIBDIR=target/prefix/lib DESTDIR= OCCT=yes FORTRAN=yes
	$(PYTEST) tests/hosts

# The reports of the command that has been built, in Chromium.
.PHONY: test-browser
test-browser: need-browser need-python $(OUT)/meshfront
	$(PYTEST) tests/browser

# Batches of the command that has been built, here and on a Slurm that the tests start and stop.
.PHONY: test-batch
test-batch: need-slurm need-python $(OUT)/meshfront $(ADAPTER) $(OUT)/make_parts
	$(PYTEST) tests/batch

# How long cancelling takes, on any part: make cancel PART=floor.step SIZE=8 [SET=midsurface=on]
.PHONY: cancel
cancel: all
	$(C) -Iinclude -Iadapters/occt benches/cancel.c $(OUT)/libmeshfront.a $(ADAPTER_OBJECTS) $(OCCT_LINK) -lstdc++ \
	    $(SYSTEM_LINK) $(LDFLAGS) -o $(OUT)/cancel
	$(OUT)/cancel "$$PART" size="$$SIZE" $$SET

# make bench [PARTS=folder] [SIZES=table] [SIZE=L] [SCALE=factor] [ONLY=rows] [JSON=file] [BENCH_FLAGS=--help]
# Unexpanded and through the environment, a file's name stays text.
BENCH_COMMAND ?= $(OUT)/meshfront
$(foreach name,PARTS SIZES JSON,$(eval override $(name) := $$(value $(name))))
export PARTS SIZES JSON BENCH_COMMAND
.PHONY: bench
bench: all need-python
	@$(PYTHON) -m benches.speed --command="$$BENCH_COMMAND" $${PARTS:+--parts="$$PARTS"} $${SIZES:+--sizes="$$SIZES"} \
	    $${SIZE:+--size="$$SIZE"} $${SCALE:+--scale="$$SCALE"} $${ONLY:+--only="$$ONLY"} $${JSON:+--json="$$JSON"} \
	    $(BENCH_FLAGS)

header: need-c need-python
	MESHFRONT_REWRITE=1 cargo test --release --test generated
	$(PYTHON) -m bindings

format: need-lint need-python need-node
	cargo fmt
	clang-format -i $(C_SOURCES)
	$(PYTHON_BIN)/ruff format
	$(NODE_BIN)/biome check --write

clean:
	rm -rf target
