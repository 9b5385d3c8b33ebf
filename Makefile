# make         the libraries, the command and the OpenCASCADE adapter, in target/release
# make demo    meshes a bracket from a C host; needs only cargo and a C compiler
# make test    lints, and runs every test
# make header  rewrites include/meshfront.h and docs/options.md from the source
# make format  formats the Rust, C, C++ and Python

OUT := target/release
OCCT_INCLUDE ?= /usr/include/opencascade
export OCCT_INCLUDE

WARNINGS := -Wall -Wextra -Werror
CFLAGS ?= -O2
CXXFLAGS ?= -O2
C := $(CC) -std=c11 -pedantic $(WARNINGS) $(CFLAGS) -Iinclude
CPP := $(CXX) -std=c++17 $(WARNINGS) $(CXXFLAGS) -Iinclude -isystem $(OCCT_INCLUDE)
SHARED_LINK := -L$(OUT) -lmeshfront -Wl,-rpath,'$$ORIGIN' -lm
STATIC_LINK := $(OUT)/libmeshfront.a -lpthread -ldl -lm
OCCT_LINK := $(addprefix -lTK,STEP STEPBase IGES XSBase BRep G3d G2d Math ernel)

ADAPTER := $(OUT)/libmeshfront_occt.so
ADAPTER_OBJECTS := $(patsubst adapters/occt/%.cpp,$(OUT)/occt/%.o,$(wildcard adapters/occt/*.cpp))
C_SOURCES := $(wildcard adapters/occt/* examples_c/*.c tests/c/* tests/occt/*)
PYTHON_BIN := $(CURDIR)/target/python/bin
PYTHON_SOURCES := $(wildcard src/study/external/presets/*.py .ci/*.py)
C_TESTS := $(patsubst tests/c/%.c,$(OUT)/test_%,$(wildcard tests/c/*.c))

.PHONY: all demo test lint header format clean rust need-c need-occt need-lint need-python
.DELETE_ON_ERROR:
# One package manager and one cargo at a time.
.NOTPARALLEL:

all: rust $(ADAPTER)

need-c need-occt need-lint need-python: need-%:
	@scripts/require $*

rust: need-c
	cargo build --release --locked --target-dir target $(RUST_TARGETS)

$(OUT)/occt/%.o: adapters/occt/%.cpp $(wildcard adapters/occt/*.h*) include/meshfront.h | need-occt
	@mkdir -p $(@D)
	$(CPP) -fPIC -fvisibility=hidden -c $< -o $@

$(ADAPTER): $(ADAPTER_OBJECTS)
	$(CXX) -shared -Wl,--no-undefined $(LDFLAGS) $^ $(OCCT_LINK) -o $@

$(OUT)/bracket: examples_c/bracket.c rust
	$(C) $< $(SHARED_LINK) -o $@

$(OUT)/minimal: examples_c/minimal.c rust
	$(C) $< $(STATIC_LINK) -o $@

$(OUT)/test_%: tests/c/%.c $(wildcard tests/c/*.h) rust
	$(C) $< $(SHARED_LINK) -lpthread -o $@

$(OUT)/make_parts: tests/occt/make_parts.cpp | need-occt
	$(CPP) $(LDFLAGS) $< $(OCCT_LINK) $(addprefix -lTK,Prim BO Fillet TopAlgo GeomBase) -o $@

demo: $(OUT)/bracket
	$< target/bracket.vtu

lint: need-c need-lint need-python
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --no-default-features -- -D warnings
	clang-format --dry-run --Werror $(C_SOURCES)
	shellcheck scripts/* .ci/run
	$(PYTHON_BIN)/ruff format --check
	$(PYTHON_BIN)/ruff check
	$(PYTHON_BIN)/mypy --strict --ignore-missing-imports --follow-imports skip --cache-dir target/mypy $(PYTHON_SOURCES)

# Built together with the tests, the library is built once.
test: RUST_TARGETS := --lib --bins --tests
test: lint all demo $(OUT)/minimal $(C_TESTS) $(OUT)/make_parts
	$(OUT)/minimal target/minimal.vtu
	for test in $(C_TESTS); do $$test || exit 1; done
	! nm -D --defined-only $(OUT)/libmeshfront.so | grep -v ' mf_'
	PATH="$(PYTHON_BIN):$$PATH" cargo test --release --locked --target-dir target -- --include-ignored

header: need-c
	MESHFRONT_REWRITE=1 cargo test --release --test generated

format: need-lint need-python
	cargo fmt
	clang-format -i $(C_SOURCES)
	$(PYTHON_BIN)/ruff format

clean:
	rm -rf target
