# Joins the sources named on the command line into one C file, with their includes in place.
#
# Every kernel includes the same templates, which are the headers without a guard. So in one file
# their names would clash, and each kernel's copy gets a prefix by way of #define.

function included_path(line,    quoted) {
    if (line !~ /^#include "/)
        return ""
    split(line, quoted, "\"")
    return "ext/" quoted[2]
}

function has_guard(path,    line, found) {
    found = 0
    while (!found && (getline line < path) > 0)
        found = line ~ /^#ifndef ZFUNC_[A-Z0-9_]*H$/
    close(path)
    return found
}

# Adds what a file and its templates declare at the top level to `names`, and macros to `macros`.
function collect(path,    line, more, header, words) {
    while ((getline line < path) > 0) {
        header = included_path(line)
        if (line ~ /^static / && line !~ /\(/ && (getline more < path) > 0)
            line = line " " more
        if (header != "" && !has_guard(header)) {
            collect(header)
        } else if (line ~ /^#define /) {
            split(line, words, /[ (]/)
            macros[++macro_count] = words[2]
        } else if (line ~ /^(static .*\(|typedef .*;|} [A-Za-z]+;)/) {
            sub(/[(;].*/, "", line)
            sub(/.*[ *]/, "", line)
            names[++name_count] = line
        }
    }
    close(path)
}

# A kernel's includes may stand under an #ifdef, so they only count as written within `scope`.
function write_file(path, scope,    line, header, status) {
    while ((status = (getline line < path)) > 0) {
        header = included_path(line)
        if (header == "") {
            print line
        } else if (!(("", header) in written) && !((scope, header) in written)) {
            written[scope, header] = 1
            write_file(header, scope)
        }
    }
    if (status < 0) {
        print "amalgamate.awk: cannot read " path > "/dev/stderr"
        exit 1
    }
    close(path)
}

function write_source(path,    kernel, i) {
    kernel = ""
    name_count = macro_count = 0
    if (path ~ /\/simd\// && path !~ /kernel\.c$/) {
        kernel = path
        gsub(/.*\/|\.c$/, "", kernel)
        collect(path)
    }
    print "\n// ---- " path " ----\n"
    for (i = 1; i <= name_count; i++)
        print "#define " names[i] " in_" kernel "_" names[i]
    write_file(path, kernel)
    for (i = 1; i <= name_count; i++)
        print "#undef " names[i]
    for (i = 1; i <= macro_count; i++)
        print "#undef " macros[i]
}

BEGIN {
    print "// zfunc " version ": exact and approximate substring search for SQLite. Generated; do not edit."
    print "//"
    print "// As a loadable extension:  cc -O2 -fPIC -shared zfunc.c -o zfunc.so"
    print "// In an application:        cc -O2 -DSQLITE_CORE app.c zfunc.c -lsqlite3   (see zfunc.h)"
    print "#define PRIVATE static"
    print "#define PRIVATE_DATA static"
    for (argument = 1; argument < ARGC; argument++)
        write_source(ARGV[argument])
}
