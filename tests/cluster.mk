# The recipes of docs/cluster.md. The first uses Debian's Go and its dqlite.

CLUSTER = $(CURDIR)/build/cluster
GO = GO111MODULE=off GOPATH=/usr/share/gocode GOCACHE=$(CLUSTER)/cache \
  CGO_LDFLAGS_ALLOW=-Wl,-z,now PKG_CONFIG_PATH=$(CLUSTER)/lib/pkgconfig go
CLUSTER_PACKAGES = golang-go libdqlite-dev libraft-dev libuv1-dev pkg-config \
  golang-github-canonical-go-dqlite-dev
GO_FLAGS = -tags libsqlite3

.PHONY: cluster-packages cluster-install cluster-test parallel-test

cluster-packages:
	ext/tools/need-packages.sh $(CLUSTER_PACKAGES)

cluster-install: cluster-packages $(LIBRARY) $(BUILD)/libzfunc.a
	$(MAKE) --no-print-directory install PREFIX=$(CLUSTER)

# Go does not notice that a C library has changed, so the old program must go.
cluster-test: cluster-install ## search on three dqlite nodes, and kill the leader
	rm -f $(CLUSTER)/node
	$(GO) build $(GO_FLAGS) -o $(CLUSTER)/node tests/cluster/node.go
	@$(TALLY) "$(PYTHON) -B tests/cluster/run.py $(CLUSTER)/node"

# Debian's own Python, as not every other can load extensions.
parallel-test: $(LIBRARY) ## search several files in parallel, and compare with one query
	ext/tools/need-packages.sh python3
	@PYTHONPATH=ext/bindings/python/src $(TALLY) "/usr/bin/python3 -B tests/cluster/parallel.py"
