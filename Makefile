# The front door. Each target installs the Debian packages that it lacks; CMake does the building.
PREFIX ?= /usr/local
PYTEST = /usr/bin/python3 -m pytest -q -p no:cacheprovider
JOBS := $(shell getconf _NPROCESSORS_ONLN)

.PHONY: all demo dev test lint studio test-bindings test-platforms test-threads fuzz bench \
	install package clean help
.NOTPARALLEL:

all: ## build the command, build/tilewright, and the libraries
	@tools/need build
	@test -f build/build.ninja || cmake --preset release --log-level=WARNING
	@cmake --build build --target product

demo: all ## build, and show a level
	build/tilewright generate examples/dungeon.json
	@echo "Next: build/tilewright --help, or docs/tutorial.md"

dev:
	@tools/need build test
	@cmake --preset dev --log-level=WARNING
	@cmake --build build

test: dev ## run the tests, also under ASan and UBSan
	@cmake --preset sanitize --log-level=WARNING
	@cmake --build build-sanitize
	ctest --test-dir build -j $(JOBS) --output-on-failure
	$(PYTEST) -n $(JOBS) tests
	ctest --test-dir build-sanitize -j $(JOBS) --output-on-failure
	TILEWRIGHT=build-sanitize/tilewright $(PYTEST) -n $(JOBS) tests/cli

lint: dev ## run the linters, and check the order of folders
	@tools/need lint
	tools/lint

studio: all ## build the browser studio, for `tilewright studio`
	@tools/need studio
	studio/build

test-bindings: studio ## test the JavaScript and Python packages, and the studio in Chromium
	@tools/need test lint bindings
	studio/check
	bindings/python/check

test-platforms: ## hold ARM and WebAssembly to the seed catalogue, and build for Windows
	@tools/need build studio platforms
	tools/check-platforms

test-threads: ## run the parallel paths under ThreadSanitizer
	@tools/need build test
	tools/check-threads

fuzz: ## fuzz each reader for FUZZ_SECONDS (600)
	@tools/need build test
	tools/fuzz $(or $(FUZZ_SECONDS),600)

bench: dev ## run the benchmarks; docs/performance.md says how to name the peers
	build/bench/bench_marahel $(MARAHEL_BENCH)
	build/bench/bench_vgdl $(VGDL_BENCH)
	build/bench/bench_platformer $(PLATFORMER_BENCH)
	build/bench/bench_neural $(NEURAL_BENCH)

install: all ## install under PREFIX (/usr/local)
	cmake --install build --prefix "$(PREFIX)"

package: studio ## make a Debian package in build/
	@tools/need package
	@cmake build --log-level=WARNING
	cd build && cpack

clean: ## remove what was built
	rm -rf build build-* studio/dist bindings/js/dist

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1:/p' Makefile | awk -F: '{ printf "  %-16s%s\n", $$1, $$2 }'
