// Highlights and snippets. A highlight is a snippet of the whole text.
#include "output/writers.h"

static Text text_of(const char *string) {
  return (Text){(const uint8_t *)string, strlen(string)};
}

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
static void write_stretch(Output *output, const Candidates *source, size_t from, size_t to) {
  const uint8_t *bytes = source->text.bytes;
  if (source->pattern->options & OPTION_HTML) {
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

// Takes the next match that shows, clipped to the job's stretch.
static bool next_visible(const MarkupJob *job, Match *match) {
  do {
    if (!matcher_next(job->matcher, match) || match->start >= job->to)
      return false;
  } while (match->end <= job->from);
  match->start = larger(match->start, job->from);
  match->end = smaller((size_t)match->end, job->to);
  return true;
}

void write_markup(Output *output, const void *markup_job) {
  const MarkupJob *job = markup_job;
  const Candidates *source = &job->matcher->candidates;
  const Text ellipsis = text_of("\xE2\x80\xA6");
  matcher_rewind(job->matcher);
  if (job->from > 0)
    output_append(output, ellipsis);
  size_t written = job->from;
  Match match;
  for (bool more = next_visible(job, &match); more;) {
    const size_t start = match.start;
    size_t end = 0;
    do {
      end = (size_t)match.end; // ends rise, as starts do
      more = next_visible(job, &match);
    } while (more && match.start < end);
    write_stretch(output, source, written, start);
    output_append(output, job->open);
    write_stretch(output, source, start, end);
    output_append(output, job->close);
    written = end;
  }
  write_stretch(output, source, written, job->to);
  if (job->to < source->text.size)
    output_append(output, ellipsis);
}

bool frame_snippet(MarkupJob *job, uint64_t context) {
  Matcher *matcher = job->matcher;
  Host *host = matcher->candidates.host;
  const Text text = matcher->candidates.text;
  const bool utf8 = reads_utf8(matcher->candidates.pattern->options);
  size_t distance = 0;
  if (!matcher_least_distance(matcher, &distance) || host->status != STATUS_OK)
    return false;
  Match best;
  matcher_rewind(matcher);
  matcher_narrow(matcher, distance);
  if (!matcher_next(matcher, &best))
    return false;
  job->from = best.start;
  job->to = (size_t)best.end;
  for (uint64_t i = 0; i < context && job->from > 0 && host_spend(host, 1); i++)
    job->from = character_start(text, job->from - 1, utf8);
  for (uint64_t i = 0; i < context && job->to < text.size && host_spend(host, 1); i++)
    job->to += character_size(text, job->to, utf8);
  return host->status == STATUS_OK;
}
