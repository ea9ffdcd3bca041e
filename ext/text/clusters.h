// Grapheme clusters: what a reader sees as one character. The rules are those of UAX #29, except
// that CR, LF and invalid bytes stand apart, and that an Indic conjunct holds together.
#ifndef ZFUNC_CLUSTERS_H
#define ZFUNC_CLUSTERS_H

#include "base/host.h"
#include "base/options.h"

// Remembers its last cluster, so that rising offsets cost one pass over the text at most.
typedef struct {
  Host *host;
  Text text;
  Options options; // under OPTION_BYTES each byte is a cluster
  Range last;
} Clusters;

static inline Clusters clusters_of(Host *host, Text text, Options options) {
  return (Clusters){host, text, options, {0, 0}};
}

// The nearest edge of a cluster at or before an offset between characters, and at or after it.
PRIVATE size_t cluster_floor(Clusters *clusters, size_t offset);
PRIVATE size_t cluster_ceiling(Clusters *clusters, size_t offset);

#endif
