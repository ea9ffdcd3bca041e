// Widens the marks to whole clusters, merges those that overlap, and writes the text round them.
#include "highlight/markup.h"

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

// Takes the next mark that shows, widened and then clipped to what is shown.
static bool next_visible(MarkedSpans *spans) {
  const MarkupJob *job = spans->job;
  Range *mark = &spans->mark;
  do {
    if (!job->marks.next(job->marks.source, mark) || mark->from >= job->shown.to)
      return false;
  } while (mark->to <= job->shown.from);
  mark->from = larger(cluster_floor(&spans->at_starts, mark->from), job->shown.from);
  mark->to = smaller(cluster_ceiling(&spans->at_ends, mark->to), job->shown.to);
  return true;
}

void marked_spans_start(MarkedSpans *spans, Host *host, const MarkupJob *job) {
  spans->job = job;
  spans->at_starts = spans->at_ends = clusters_of(host, job->text, job->options);
  spans->end = job->shown.from;
  job->marks.rewind(job->marks.source);
  spans->has_mark = next_visible(spans);
}

bool marked_spans_next(MarkedSpans *spans, Range *span) {
  if (!spans->has_mark)
    return false;
  span->from = spans->end = larger(spans->mark.from, spans->end);
  do {
    spans->end = larger(spans->end, spans->mark.to);
    spans->has_mark = next_visible(spans);
  } while (spans->has_mark && spans->mark.from < spans->end);
  span->to = spans->end;
  return true;
}

void write_markup(Output *output, const void *markup_job) {
  const MarkupJob *job = markup_job;
  const Text ellipsis = text_of("\xE2\x80\xA6");
  MarkedSpans spans;
  marked_spans_start(&spans, output->host, job);
  if (job->shown.from > 0)
    output_append(output, ellipsis);
  size_t written = job->shown.from;
  for (Range span; marked_spans_next(&spans, &span); written = span.to) {
    write_range_of_text(output, job, written, span.from);
    output_append(output, job->open);
    write_range_of_text(output, job, span.from, span.to);
    output_append(output, job->close);
  }
  write_range_of_text(output, job, written, job->shown.to);
  if (job->shown.to < job->text.size)
    output_append(output, ellipsis);
}
