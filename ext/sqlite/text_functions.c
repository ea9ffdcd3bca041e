// The scalar functions that take values as wholes.
#include "highlight/writers.h"
#include "match/whole.h"
#include "sqlite/connection.h"
#include "sqlite/functions.h"
#include "sqlite/results.h"
#include "z/zarray.h"

// Reads the text of a call without a pattern, and adds OPTION_BYTES for a BLOB. False if the call
// has its result already.
static bool read_lone_text(sqlite3_context *context, int argc, sqlite3_value **argv, TextJob *job) {
  if (any_null(argc, argv))
    return false;
  const int type = sqlite3_value_type(argv[0]);
  job->options = type == SQLITE_BLOB ? OPTION_BYTES : 0;
  if (read_text(argv[0], type, &job->text))
    return true;
  sqlite3_result_error_nomem(context);
  return false;
}

void zfold(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {.name = "zfold"};
  TextJob job;
  if (!read_lone_text(context, argc, argv, &job))
    return;
  Options folding = OPTION_NOCASE | OPTION_NOACCENT;
  char *error = NULL;
  const int rc = read_options_at(&signature, argc, argv, 1, &folding, &error);
  job.options |= folding;
  if (rc == SQLITE_OK)
    result_written(context, host_of_call(context), job.options, write_folded, &job, job.text.size);
  else
    result_failure(context, rc, error);
}

void zperiod(sqlite3_context *context, int argc, sqlite3_value **argv) {
  TextJob job;
  if (!read_lone_text(context, argc, argv, &job))
    return;
  Host *host = host_of_call(context);
  const size_t period = text_period(host, job.text, job.options);
  if (succeeded(context, host))
    sqlite3_result_int64(context, (sqlite3_int64)period);
}

void zrevcomp(sqlite3_context *context, int argc, sqlite3_value **argv) {
  TextJob job;
  if (read_lone_text(context, argc, argv, &job))
    result_written(context, host_of_call(context), job.options, write_reverse_complement, &job,
                   job.text.size);
}

static int measure_edits(Host *host, int argc, sqlite3_value **argv, uint64_t *k,
                         uint64_t *distance, char **error) {
  static const Signature signature = {"zedits", "a, b", INT64_MAX, OPTION_CYCLIC | OPTION_IUPAC,
                                      "is for searches, and not for whole values; leave it out"};
  const int types[] = {sqlite3_value_type(argv[0]), sqlite3_value_type(argv[1])};
  Text values[2];
  Options options = 0;
  if (!read_text(argv[0], types[0], &values[0]) || !read_text(argv[1], types[1], &values[1]))
    return SQLITE_NOMEM;
  int rc = argc > 2 ? read_whole_number(&signature, "k", argv[2], k, error) : SQLITE_OK;
  if (rc == SQLITE_OK)
    rc = read_options_at(&signature, argc, argv, 3, &options, error);
  if (rc == SQLITE_OK)
    rc = check_search(&signature, NULL, 0, 0, options, error);
  if (rc != SQLITE_OK)
    return rc;
  const size_t shorter = values[1].size < values[0].size;
  const int limit = sqlite3_limit(host->connection, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, -1);
  if (values[shorter].size > (size_t)limit)
    return refuse_length(signature.name, "shorter value", values[shorter].size, limit, "shorten it",
                         error);
  options |= types[0] == SQLITE_BLOB && types[1] == SQLITE_BLOB ? OPTION_BYTES : 0;
  *distance = whole_distance(host, values[shorter], values[!shorter], *k, options);
  return take_status(host);
}

void zedits(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (any_null(argc, argv))
    return;
  uint64_t k = INT64_MAX;
  uint64_t distance = 0;
  char *error = NULL;
  const int rc = measure_edits(host_of_call(context), argc, argv, &k, &distance, &error);
  if (rc != SQLITE_OK)
    result_failure(context, rc, error);
  else if (distance <= k)
    sqlite3_result_int64(context, (sqlite3_int64)distance);
}

static int read_encoding(sqlite3_value *value, Encoding *encoding, char **error) {
  Text name;
  if (!read_text(value, sqlite3_value_type(value), &name))
    return SQLITE_NOMEM;
  *encoding = encoding_named(name);
  if (*encoding != ENCODING_UNKNOWN)
    return SQLITE_OK;
  const Excerpt shown = excerpt_of(name);
  return fail_with(error,
                   sqlite3_mprintf("ztext: unknown encoding %Q; the encodings are " ENCODINGS_LISTED
                                   "; convert any other first, as in iconv -f GBK -t UTF-8",
                                   shown.text));
}

// Settles the encoding, which is left unknown if the bytes can stay as they are.
static int choose_encoding(Host *host, DecodeJob *job, Encoding named, char **error) {
  const Encoding marked = take_byte_order_mark(&job->bytes);
  job->encoding = marked != ENCODING_UNKNOWN ? marked : named;
  const bool is_declared =
      job->encoding != ENCODING_UNKNOWN && job->encoding != ENCODING_WINDOWS_1252;
  if (is_declared && job->encoding != ENCODING_UTF8)
    return SQLITE_OK;
  const size_t clean = clean_utf8_prefix(host, job->bytes);
  if (clean == job->bytes.size)
    job->encoding = ENCODING_UNKNOWN;
  if (host->status != STATUS_OK || clean == job->bytes.size || job->encoding != ENCODING_UNKNOWN)
    return take_status(host);
  return fail_with(error, sqlite3_mprintf("ztext: byte 0x%02X at offset %d is not UTF-8 text; %s",
                                          job->bytes.bytes[clean], (int)clean,
                                          diagnose_encoding(job->bytes, clean)));
}

void ztext(sqlite3_context *context, int argc, sqlite3_value **argv) {
  TextJob given;
  if (!read_lone_text(context, argc, argv, &given))
    return;
  Host *host = host_of_call(context);
  DecodeJob job = {given.text, ENCODING_UNKNOWN};
  char *error = NULL;
  int rc = argc > 1 ? read_encoding(argv[1], &job.encoding, &error) : SQLITE_OK;
  if (rc == SQLITE_OK)
    rc = choose_encoding(host, &job, job.encoding, &error);
  if (rc != SQLITE_OK)
    result_failure(context, rc, error);
  else if (job.encoding == ENCODING_UNKNOWN)
    result_string(context, job.bytes, false, SQLITE_TRANSIENT);
  else
    result_written(context, host, 0, write_decoded, &job, job.bytes.size);
}
