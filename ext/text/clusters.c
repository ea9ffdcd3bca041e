// Steps back to an edge that needs no context, and reads clusters forward from there.
#include "text/clusters.h"

#include "text/traits.h"

// What the rules need to know of a cluster so far.
typedef struct {
  ClusterKind last;
  bool after_picture; // a picture, any extenders, and perhaps one joiner
  bool after_virama;  // a virama, and perhaps one joiner
  bool half_flag;     // an odd number of regional indicators
} ClusterState;

static ClusterKind kind_of(Traits traits) {
  return (ClusterKind)(traits & TRAIT_CLUSTER_KIND);
}

static bool joins_hangul(ClusterKind last, ClusterKind next) {
  if (last == CLUSTER_L)
    return next == CLUSTER_L || next == CLUSTER_V || next == CLUSTER_LV || next == CLUSTER_LVT;
  if (last == CLUSTER_V || last == CLUSTER_LV)
    return next == CLUSTER_V || next == CLUSTER_T;
  return (last == CLUSTER_T || last == CLUSTER_LVT) && next == CLUSTER_T;
}

static bool extends(ClusterKind kind) {
  return kind == CLUSTER_EXTEND || kind == CLUSTER_VIRAMA || kind == CLUSTER_JOINER;
}

static bool joins_cluster(ClusterState state, Traits traits) {
  const ClusterKind next = kind_of(traits);
  if (state.last == CLUSTER_CONTROL || next == CLUSTER_CONTROL)
    return false;
  return extends(next) || next == CLUSTER_SPACING_MARK || state.last == CLUSTER_PREPEND ||
         joins_hangul(state.last, next) ||
         (state.after_picture && state.last == CLUSTER_JOINER && next == CLUSTER_PICTURE) ||
         (state.after_virama && (traits & TRAIT_OTHER_LETTER)) ||
         (state.half_flag && next == CLUSTER_REGION);
}

static ClusterState cluster_with(ClusterState state, ClusterKind next) {
  return (ClusterState){.last = next,
                        .after_picture =
                            next == CLUSTER_PICTURE ||
                            (state.after_picture && extends(next) && state.last != CLUSTER_JOINER),
                        .after_virama = next == CLUSTER_VIRAMA ||
                                        (state.last == CLUSTER_VIRAMA && next == CLUSTER_JOINER),
                        .half_flag = next == CLUSTER_REGION && !state.half_flag};
}

// An edge at or before the offset: one that stands whatever precedes it, or else `known`.
static size_t certain_edge(const Clusters *clusters, size_t known, size_t offset) {
  Symbol next = 0;
  read_character(clusters->text, offset, true, &next);
  while (offset > known && host_spend(clusters->host, 2)) {
    size_t before = offset;
    const Symbol last = read_backward(clusters->text, &before, true);
    const ClusterKind kind = kind_of(traits_of(last));
    const ClusterState eager = {kind, true, kind == CLUSTER_VIRAMA || kind == CLUSTER_JOINER,
                                kind == CLUSTER_REGION};
    if (!joins_cluster(eager, traits_of(next)))
      break;
    offset = before;
    next = last;
  }
  return offset;
}

static size_t cluster_end(const Clusters *clusters, size_t start) {
  ClusterState state = {CLUSTER_PREPEND, false, false, false};
  size_t end = start;
  do {
    Symbol next = 0;
    const size_t size = read_character(clusters->text, end, true, &next);
    const Traits traits = traits_of(next);
    if (end > start && !joins_cluster(state, traits))
      break;
    state = cluster_with(state, kind_of(traits));
    end += size;
  } while (end < clusters->text.size && host_spend(clusters->host, 2));
  return end;
}

static bool is_plain_edge(const Clusters *clusters, size_t offset) {
  const Text text = clusters->text;
  return offset == 0 || offset == text.size || !reads_utf8(clusters->options) ||
         (text.bytes[offset - 1] | text.bytes[offset]) < 0x80;
}

static Range cluster_around(Clusters *clusters, size_t offset) {
  Range *last = &clusters->last;
  if (offset < last->from || offset >= last->to) {
    last->from = last->to = certain_edge(clusters, offset < last->from ? 0 : last->to, offset);
    while (last->to <= offset && clusters->host->status == STATUS_OK)
      *last = (Range){last->to, cluster_end(clusters, last->to)};
  }
  return *last;
}

size_t cluster_floor(Clusters *clusters, size_t offset) {
  return is_plain_edge(clusters, offset) ? offset : cluster_around(clusters, offset).from;
}

size_t cluster_ceiling(Clusters *clusters, size_t offset) {
  if (cluster_floor(clusters, offset) == offset)
    return offset;
  return larger(clusters->last.to, offset); // less only after an interrupt
}
