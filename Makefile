# Installing takes PREFIX (default /usr/local) and DESTDIR: see packaging/install.sh.
export PREFIX DESTDIR
BUILD ?= build
DIST ?= dist
ARCHES ?= amd64 arm64
VERSION ?= $(shell scripts/version)
export VERSION := $(VERSION)

# The tools stay out of go.mod, each in a folder named for its version.
TOOLS ?= $(CURDIR)/build/tools
GOLANGCI_LINT ?= $(TOOLS)/v2.15.0/golangci-lint
NFPM ?= $(TOOLS)/v2.48.0/nfpm
export NFPM

# dunst and mako are unpacked here, where the session bus cannot find them.
export PEERS := $(TOOLS)/peers
export PATH := $(PATH):$(PEERS)

# For programs that run during a build, which may be for another architecture.
HOST_GO := GOARCH= CGO_ENABLED=0 GOFLAGS="$$GOFLAGS -trimpath" go
DATA := $(wildcard packaging/*.in packaging/*.xml packaging/completions/*) docs/config.example.toml
SOURCES = $(shell find . -name '*.go' ! -name '*_test.go') go.mod $(wildcard docs/*.md internal/core/layout/builtin/*) $(DATA) packaging/install.sh

.PHONY: build programs check test test-desktops lint demo gallery bench soak install uninstall install-user uninstall-user package clean

.SILENT: build programs

# The build folder is what install.sh installs from, and what the tarball holds.
build: programs
	mkdir -p '$(BUILD)/data'
	$(HOST_GO) run ./packaging/manpage '$(VERSION)' docs/toastd.md '$(BUILD)/data/toastd.1.gz'
	$(HOST_GO) run ./packaging/manpage '$(VERSION)' docs/toastctl.md '$(BUILD)/data/toastctl.1.gz'
	$(HOST_GO) run ./packaging/manpage '$(VERSION)' docs/configuration.md '$(BUILD)/data/toastd.5.gz'
	for shell in bash zsh fish; do $(HOST_GO) run ./cmd/toastctl completion $$shell > '$(BUILD)/data/toastctl.'$$shell || exit; done
	scripts/copyright > '$(BUILD)/data/copyright'
	cp $(DATA) '$(BUILD)/data/'
	cp packaging/install.sh '$(BUILD)/'

programs:
	echo 'Building toastd $(VERSION) in $(BUILD)/'
	CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X github.com/toastd/toastd/internal/version.stamped=$(VERSION)' -o '$(BUILD)/' ./cmd/...

# The tests that need nothing but Go.
check:
	CGO_ENABLED=0 go test -short ./...

# Most tests run an X server or a compositor, so two packages at a time. They
# also build and run programs, changes to which the test cache would miss.
test: $(NFPM)
	@scripts/need demo bench peer test
	CGO_ENABLED=1 go test -race -count=1 -p 2 -timeout 40m $$(go list ./... | grep -v /e2e/desktops)

test-desktops:
	@scripts/need demo bench test desktops
	CGO_ENABLED=0 go test -count=1 -p 1 -timeout 40m ./e2e/desktops/...

lint: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l .) && [ -z "$$unformatted" ] || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	@scripts/need lint
	shellcheck $$(grep -rlE '^#!.*sh$$|^# shellcheck shell' .ci scripts packaging examples)
	$(GOLANGCI_LINT) run ./...

demo:
	@[ -n "$$DISPLAY$$WAYLAND_DISPLAY" ] || scripts/need demo
	go run ./internal/demo

gallery:
	@scripts/need demo
	go run ./internal/demo -gallery docs/images

bench:
	@scripts/need demo bench peer
	go test ./bench -run '^$$' -bench . -benchtime 1x -timeout 30m

soak:
	@scripts/need demo bench peer
	go test ./bench/soak -count=1 -v -timeout 30m -full

# After `make`, this is up to date, so `sudo make install` needs no Go on root's PATH.
$(BUILD)/install.sh: $(SOURCES)
	$(MAKE) build

install: $(BUILD)/install.sh
	'$(BUILD)/install.sh'

install-user: build
	'$(BUILD)/install.sh' --user

uninstall:
	packaging/install.sh --uninstall

uninstall-user:
	packaging/install.sh --user --uninstall

package: $(NFPM)
	for arch in $(ARCHES); do \
		GOARCH=$$arch $(MAKE) build BUILD='$(BUILD)/'$$arch && \
		GOARCH=$$arch scripts/package '$(BUILD)/'$$arch '$(DIST)' || exit; \
	done

clean:
	rm -rf build dist

$(TOOLS)/%/golangci-lint:
	GOBIN='$(@D)' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$*

$(TOOLS)/%/nfpm:
	GOBIN='$(@D)' go install github.com/goreleaser/nfpm/v2/cmd/nfpm@$*
