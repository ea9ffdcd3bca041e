# Lists the targets of makefiles that have a description after "##", those in `first` before the others.
BEGIN {
  FS = ":.*## "
  count = 0
}

/^[a-z0-9-]+:.*## / {
  names[++count] = $1
  lines[$1] = sprintf("  %-18s %s\n", $1, $2)
}

END {
  print "To start with:"
  wanted = split(first, firsts, " ")
  for (i = 1; i <= wanted; i++) {
    printf "%s", lines[firsts[i]]
    lines[firsts[i]] = ""
  }
  print "\nThe others:"
  for (i = 1; i <= count; i++)
    printf "%s", lines[names[i]]
}
