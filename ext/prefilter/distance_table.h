// For many edits: the least distance of a match at each start of a block, from the kernel's table.
#ifndef ZFUNC_DISTANCE_TABLE_H
#define ZFUNC_DISTANCE_TABLE_H

#include "prefilter/blocks.h"
#include "prefilter/needle.h"

typedef struct {
  uint32_t start;
  uint32_t distance;
} NearStart;

// A block's starts within k, from the last to the first.
typedef struct {
  Buffer list;
  size_t count;
} NearStarts;

typedef struct {
  EditTable edits;
  uint64_t memory[]; // the carries, and then the rows
} DistanceTable;

// For a needle that has been read. The caller passes it to host_free. NULL on failure.
PRIVATE DistanceTable *distance_table_new(Host *host, const Needle *needle);

// Finds the starts within k.
PRIVATE void distance_table_fill(Host *host, DistanceTable *table, const Block *block, size_t k,
                                 NearStarts *starts);

// A start with the least distance in the block, or any distance above k.
PRIVATE NearStart distance_table_least(Host *host, DistanceTable *table, const Block *block,
                                       size_t k);

// As prefilter_scan, after a fill with this k or a larger one.
PRIVATE size_t near_starts_list(const NearStarts *starts, const Block *block, size_t from, size_t k,
                                Hits *hits);

// Writes the distances of `count` starts, and UINT32_MAX for those that the fill left out.
PRIVATE void near_starts_copy(const NearStarts *starts, size_t from, size_t count,
                              uint32_t *distances);

#endif
