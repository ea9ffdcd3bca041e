// Widens the marks to whole clusters, merges those that overlap, and writes the text round them.
#include "highlight/markup.h"

#include "text/clusters.h"

static const char *html_escape(uint8_t byte) {
  switch (byte) {
  case '&':
    return "&amp;";
  case '<':
    return "&lt;";
  case '>':
    return "&gt;";
  case '"':
    return "&quot;";
  case '\'':
    return "&#x27;";
  default:
    return NULL;
  }
}

// Writes the text between two offsets.
static void write_range_of_text(Output *output, const MarkupJob *job, size_t from, size_t to) {
  const uint8_t *bytes = job->text.bytes;
  if (job->options & OPTION_HTML) {
    for (size_t at = from; at < to && host_spend(output->host, 1); at++) {
      const char *escape = html_escape(bytes[at]);
      if (escape) {
        output_append(output, (Text){bytes + from, at - from});
        output_append(output, text_of(escape));
        from = at + 1;
      }
    }
  }
  output_append(output, (Text){bytes + from, to - from});
}

// Starts and ends each rise, so each have their own cursor in the text.
typedef struct {
  Clusters at_starts;
  Clusters at_ends;
} MarkEdges;

// Takes the next mark that shows, widened and then clipped to what is shown.
static bool next_visible(const MarkupJob *job, MarkEdges *edges, Range *mark) {
  do {
    if (!job->marks.next(job->marks.source, mark) || mark->from >= job->shown.to)
      return false;
  } while (mark->to <= job->shown.from);
  mark->from = larger(cluster_floor(&edges->at_starts, mark->from), job->shown.from);
  mark->to = smaller(cluster_ceiling(&edges->at_ends, mark->to), job->shown.to);
  return true;
}

void write_markup(Output *output, const void *markup_job) {
  const MarkupJob *job = markup_job;
  const Text ellipsis = text_of("\xE2\x80\xA6");
  const Clusters clusters = clusters_of(output->host, job->text, job->options);
  MarkEdges edges = {clusters, clusters};
  job->marks.rewind(job->marks.source);
  if (job->shown.from > 0)
    output_append(output, ellipsis);
  size_t written = job->shown.from;
  Range mark;
  for (bool more = next_visible(job, &edges, &mark); more;) {
    const size_t start = larger(mark.from, written);
    size_t end = start;
    do {
      end = larger(end, mark.to);
      more = next_visible(job, &edges, &mark);
    } while (more && mark.from < end);
    write_range_of_text(output, job, written, start);
    output_append(output, job->open);
    write_range_of_text(output, job, start, end);
    output_append(output, job->close);
    written = end;
  }
  write_range_of_text(output, job, written, job->shown.to);
  if (job->shown.to < job->text.size)
    output_append(output, ellipsis);
}
